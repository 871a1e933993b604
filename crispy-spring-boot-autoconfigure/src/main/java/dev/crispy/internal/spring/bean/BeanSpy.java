package dev.crispy.internal.spring.bean;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.SpyHandle.BeanSource;
import dev.crispy.internal.spi.SpySettings;
import dev.crispy.internal.spring.bean.reach.BeanInstance;
import dev.crispy.internal.spring.bean.reach.Proxies;
import dev.crispy.internal.spring.bean.reach.Reach;
import java.lang.StackWalker.StackFrame;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The spy of one bean definition, covering all its instances. It lasts as long as its context. */
public final class BeanSpy implements BeanSource {
    public final SpyHandle handle = SpyHandle.forBean(this);

    private final String name;
    private final Supplier<Type> declaredType;
    private final List<BeanInstance> instances = new ArrayList<>();
    private final List<WeakReference<Object>> aliases = new ArrayList<>();
    private volatile Class<?> type;
    private volatile @Nullable BeanInstance first;
    private volatile @Nullable CrispyException failure;

    private volatile boolean isClosed;
    private final boolean isChosenInAdvance;
    private int names = 1;

    /**
     * The most demanding settings that any test has needed, for which later instances are prepared too; null if no test
     * has.
     */
    private @Nullable SpySettings prepared;

    BeanSpy(String name, Class<?> knownClass, Supplier<Type> declaredType, boolean isChosenInAdvance) {
        this.name = name;
        this.type = knownClass;
        this.declaredType = declaredType;
        this.isChosenInAdvance = isChosenInAdvance;
    }

    /** Null if the spy is a double's or an object's. */
    public static @Nullable BeanSpy of(@Nullable SpyHandle spy) {
        return spy != null && spy.source() instanceof BeanSpy bean ? bean : null;
    }

    /**
     * Adds an instance. A failure must not stop a context that other tests share, so it is stored and thrown to the
     * tests that use this spy.
     */
    synchronized void add(Object bean, Reach reach) {
        Object implementation = Proxies.implementationOf(bean);
        SpyHandle known = SpyHandle.of(Proxies.identityOf(bean));
        type = first == null ? implementation.getClass() : type;
        keepingFailure(() -> {
            if (known != null && !known.equals(handle)) {
                throw new CrispyException(
                        "Cannot spy on " + name
                                + ": its instances are spied on one by one already. Use spy(instance), or leave out the spyInto or doubleOf in its @Bean method.");
            }
            BeanInstance instance = new BeanInstance(handle, bean, reach);
            first = first == null ? instance : first;
            if (Integer.bitCount(instances.size()) == 1) {
                instances.removeIf(BeanInstance::isGone);
            }
            instances.add(instance);
            if (prepared != null) {
                prepare(instance, prepared);
            }
        });
    }

    /** Prepares the bean before any test has asked for it. A failure is stored for the tests that do. */
    synchronized void prepareAhead(SpySettings settings) {
        keepingFailure(() -> handle.prepare(settings));
    }

    /** True if every call since the bean's creation could be seen. False if it needs weaving and is not woven yet. */
    synchronized boolean hasSeenEveryCall() {
        return failure == null && (prepared != null || !isSeenInPlace(SpySettings.DEFAULT));
    }

    synchronized @Nullable Object exposedFor(Object implementation) {
        return instances.stream()
                .map(instance -> instance.exposedFor(implementation))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** Makes a further reference, such as a scoped proxy, lead to this spy. */
    synchronized void alias(Object reference) {
        aliases.add(new WeakReference<>(reference));
        handle.register(reference);
    }

    /** Notes one more bean name that leads to this spy, perhaps in another context. */
    synchronized void share() {
        names++;
    }

    /** Gives up one of the spy's names. After the last one, the spy is detached from its instances. */
    synchronized void close() {
        if (--names == 0) {
            isClosed = true;
            instances.forEach(BeanInstance::close);
            aliases.stream().map(WeakReference::get).filter(Objects::nonNull).forEach(handle::unregister);
        }
    }

    public boolean isClosed() {
        return isClosed;
    }

    @Override
    public String name() {
        return name;
    }

    @Override
    public Class<?> type() {
        return type;
    }

    @Override
    public Type declaredType() {
        return declaredType.get();
    }

    @Override
    public @Nullable CrispyException failure() {
        return failure;
    }

    /**
     * The settings for {@code spyInto(bean)}. They make it behave as it would on the same object if Crispy had not
     * prepared the bean for another test.
     */
    @Override
    public SpySettings baseSettings() {
        BeanInstance instance = first;
        return instance != null && instance.hasAdvice()
                ? SpySettings.DEFAULT.outsideAdvice()
                : SpySettings.DEFAULT.withSelfCalls();
    }

    @Override
    public synchronized void prepare(SpySettings settings) {
        CrispyException refusal = failure;
        if (refusal != null) {
            throw new CrispyException(String.valueOf(refusal.getMessage()), refusal.getCause());
        }
        instances.forEach(instance -> prepare(instance, settings));
        prepared = settings.wantsSelfCalls()
                ? SpySettings.DEFAULT.withSelfCalls()
                : Objects.requireNonNullElse(prepared, SpySettings.DEFAULT);
    }

    @Override
    public boolean isSeenInPlace(SpySettings settings) {
        BeanInstance instance = first;
        return instance == null || instance.needsWeaving(settings);
    }

    @Override
    public @Nullable String obstacleInProxy(Method method) {
        BeanInstance instance = first;
        return instance == null ? null : instance.obstacleInProxy(method);
    }

    @Override
    public boolean isAdvised(Method method) {
        BeanInstance instance = first;
        return instance != null && instance.isAdvised(method);
    }

    @Override
    public StackFrame callerBeyondProxies(
            StackFrame own, StackFrame next, Supplier<@Nullable StackFrame> beyond, String method) {
        return Proxies.callerBeyond(own, next, beyond, method);
    }

    private void prepare(BeanInstance instance, SpySettings settings) {
        String obstacle = instance.obstacleTo(settings);
        if (instance.needsWeaving(settings) && !instance.canBeWoven()) {
            obstacle = ": it has no proxy, and its class, " + Types.nameOf(type) + ", cannot be woven. " + wayOut();
        }
        if (obstacle != null) {
            throw new CrispyException("Cannot spy on " + name + obstacle);
        }
        instance.prepare(settings);
    }

    private String wayOut() {
        if (!type.isHidden()) {
            return "Spy on a bean that uses it.";
        }
        return isChosenInAdvance
                ? "It was made before Crispy could wrap it. Write the lambda as a class."
                : "For a lambda, name the bean in a @CrispySpy or in crispy.beans.";
    }

    private void keepingFailure(Runnable work) {
        try {
            work.run();
        } catch (CrispyException refusal) {
            failure = refusal;
        }
    }
}
