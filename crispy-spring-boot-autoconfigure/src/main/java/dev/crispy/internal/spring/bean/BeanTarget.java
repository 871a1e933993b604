package dev.crispy.internal.spring.bean;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.advice.UnweavableMethods;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.SpyTarget;
import dev.crispy.internal.spy.SpyTargets;
import dev.crispy.internal.type.Names;
import dev.crispy.internal.type.Signature;
import dev.crispy.internal.type.TypeView;
import dev.crispy.internal.type.Types;
import java.lang.ref.WeakReference;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One bean, with all its instances. It lasts as long as its context, and is dormant while no test holds it. */
public final class BeanTarget extends SpyTarget {
    public static final String NOT_CHOSEN =
            "this test has not chosen that bean. Put @CrispySpy on a field, name it in crispy.beans, or call SpyRegistry.spyInto.";

    private final String name;
    private final List<BeanInstance> instances = new ArrayList<>();
    private final List<WeakReference<Object>> aliases = new ArrayList<>();
    private volatile TypeView type;
    private volatile @Nullable BeanInstance first;
    private volatile @Nullable CrispyException failure;
    private int users = 1;
    private Settings widest = Settings.DEFAULT;

    BeanTarget(String name, Class<?> declaredType) {

        this.name = name;
        this.type = TypeView.of(declaredType);
    }

    public String beanName() {
        return name;
    }

    /** What goes wrong here must not stop a context that other tests share, so it is kept for the tests that ask. */
    synchronized void adopt(Object bean, boolean staysInPlace) {
        try {
            if (first == null) {
                type = TypeView.of(Proxies.implementationOf(bean).getClass());
            }
            SpyTarget known = SpyTargets.of(Proxies.implementationOf(bean));
            if (known != null && known != this) {
                throw new CrispyException(
                        "Cannot spy on " + name
                                + ": its instances are spied on one by one already. Use spy(instance), or leave out the spyInto or doubleOf in its @Bean method.");
            }
            BeanInstance instance = new BeanInstance(this, bean, staysInPlace);
            first = first == null ? instance : first;
            if (Integer.bitCount(instances.size()) == 1) {
                instances.removeIf(BeanInstance::isGone);
            }
            instances.add(instance);
            instance.prepare(widest);
        } catch (CrispyException refusal) {
            failure = refusal;
        }
    }

    boolean isProxied() {
        BeanInstance instance = first;
        return instance != null && !instance.needsWeaving(Settings.DEFAULT);
    }

    /** Makes a further reference, such as a scoped proxy, lead to this spy. */
    synchronized void alias(Object reference) {
        aliases.add(new WeakReference<>(reference));
        SpyTargets.register(reference, this);
    }

    /** Notes one more bean name that leads to this target, perhaps in another context. */
    synchronized void share() {
        users++;
    }

    /** Lets the beans go when the last name has. */
    synchronized void close() {
        if (--users > 0) {
            return;
        }
        instances.forEach(BeanInstance::release);
        aliases.stream().map(WeakReference::get).filter(Objects::nonNull).forEach(SpyTargets::unregister);
    }

    @Override
    public TypeView type() {
        return type;
    }

    /** An imported bean is named after its class, with the package. */
    @Override
    protected String defaultName() {
        return name.contains(".") ? Names.forInstanceOf(type.raw()) : name;
    }

    @Override
    public @Nullable Object standIn(InvocationHandler handler) {
        BeanInstance instance = first;
        return instance == null ? null : instance.standIn(handler);
    }

    @Override
    public String remedy() {
        return NOT_CHOSEN;
    }

    @Override
    public @Nullable CrispyException failure() {
        return failure;
    }

    /** For {@code Crispy.spyInto(bean)}: what it would do if no other test had made Crispy wrap the bean. */
    @Override
    public Settings baseSettings() {
        BeanInstance instance = first;
        return Settings.DEFAULT.with(
                instance != null && instance.hasAdvice() ? Settings.Flag.OUTSIDE_ADVICE : Settings.Flag.SELF_CALLS);
    }

    @Override
    protected synchronized void prepare(Settings settings) {
        super.prepare(settings);
        CrispyException refusal = failure;
        if (refusal != null) {
            throw new CrispyException(String.valueOf(refusal.getMessage()), refusal.getCause());
        }
        instances.forEach(instance -> instance.prepare(settings));
        widest = settings.has(Settings.Flag.SELF_CALLS) ? Settings.DEFAULT.with(Settings.Flag.SELF_CALLS) : widest;
    }

    @Override
    public @Nullable String blindSpot(Signature method, Settings settings) {
        Executable code = method.implementation();
        BeanInstance instance = first;
        if (Modifier.isPrivate(code.getModifiers()) && !settings.has(Settings.Flag.SELF_CALLS)) {
            return "it is private, so only the bean itself calls it. Use @CrispySpy(selfCalls = true).";
        }
        if (instance == null || instance.needsWeaving(settings)) {
            return UnweavableMethods.reason(code);
        }
        boolean isBypassed = (Modifier.isFinal(code.getModifiers()) && !Types.isProxy(code.getDeclaringClass()))
                || (method.isObjectMethod() && !method.name().equals("toString"));
        return isBypassed ? "the bean's proxy does not pass it on. Use @CrispySpy(selfCalls = true)." : null;
    }

    @Override
    public String hint(Settings settings) {
        return settings.has(Settings.Flag.SELF_CALLS)
                ? ""
                : "A bean's calls to itself are seen only with @CrispySpy(selfCalls = true).";
    }

    @Override
    protected Function<Stream<StackWalker.StackFrame>, StackWalker.@Nullable StackFrame> callerSearch(
            Signature method) {
        return frames -> BeanCallers.of(frames, method);
    }
}
