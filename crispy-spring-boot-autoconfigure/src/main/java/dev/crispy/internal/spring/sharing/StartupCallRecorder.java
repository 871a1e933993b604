package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.ObjectLoan;
import dev.crispy.internal.spi.Weaving;
import dev.crispy.internal.spring.bean.reach.Reach;
import dev.crispy.internal.spring.bean.reach.Wrapper;
import dev.crispy.internal.spring.sharing.inspect.StartupCallPrediction;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;

/**
 * Records the calls that beans receive while their context starts, for the beans that some other test class overrides.
 * It runs before all other post-processors.
 */
final class StartupCallRecorder implements SmartInstantiationAwareBeanPostProcessor {
    private final Set<Class<?>> wanted;
    private final Set<Class<?>> spied;
    private final Map<Object, ObjectLoan.Watch> watches = Collections.synchronizedMap(new IdentityHashMap<>());
    private final Queue<Runnable> endings = new ConcurrentLinkedQueue<>();
    private final Set<Class<?>> met = ConcurrentHashMap.newKeySet();
    private Optional<StartupCallPrediction> prediction = Optional.empty();
    private @Nullable DefaultListableBeanFactory factory;
    private volatile boolean hasEnded;

    StartupCallRecorder(Set<BeanOverrideHandler> ofAllClasses, Set<BeanOverrideHandler> own) {
        this.wanted = typesOf(ofAllClasses.stream().filter(each -> !own.contains(each)));
        this.spied = typesOf(own.stream().filter(each -> each.getStrategy() == BeanOverrideStrategy.WRAP));
    }

    /** Whether some class that is about to run has an override that this context lacks. */
    boolean expectsLoans() {
        return !wanted.isEmpty();
    }

    void begin(DefaultListableBeanFactory starting) {
        if (expectsLoans()) {
            factory = starting;
            starting.addBeanPostProcessor(this);
        }
    }

    /** Weaves the classes together with those of all beans that some class may borrow later, in one pause of the JVM. */
    void weaveWithTheOverridden(List<Class<?>> classes) {
        met.addAll(classes);
        Weaving.weaveAll(List.copyOf(met));
        met.clear();
    }

    void end() {
        hasEnded = true;
        endings.forEach(Runnable::run);
    }

    /**
     * The bean's recorded calls. Empty if no class was expected to override it, or if it was created before this
     * post-processor.
     */
    Optional<ObjectLoan.Watch> of(Object bean) {
        return Optional.ofNullable(watches.get(bean));
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        return postProcessAfterInitialization(bean, name);
    }

    /**
     * Starts recording the bean's calls. A lambda cannot be woven, and an object that the whole JVM shares must not be,
     * so those are wrapped first. They are left alone if this context spies on them, because Spring's spy would then
     * copy the wrapper.
     */
    @Override
    public Object postProcessAfterInitialization(Object made, String name) {
        if (hasEnded
                || !isWanted(made.getClass())
                || (Reach.needsWrapper(made) && spied.stream().anyMatch(type -> type.isInstance(made)))) {
            return made;
        }
        Object bean = Reach.needsWrapper(made) ? Wrapper.around(made, List.of()) : made;
        met.add(bean.getClass());
        try {
            if (!watches.containsKey(bean) && !MockitoMocks.isMock(bean) && needsWatching(bean.getClass())) {
                ObjectLoan.Watch watch = new ObjectLoan.Watch();
                endings.add(watch.begin(bean));
                watches.put(bean, watch);
            }
        } catch (RuntimeException | LinkageError cannotBeWatched) {
            // That must not stop the start. The conditions decide whether it can still be lent.
        }
        return bean;
    }

    /**
     * True if the bean may be called during the start. Weaving slows the start, so the other beans are not recorded;
     * they are lent only if they cannot have been called.
     */
    private synchronized boolean needsWatching(Class<?> type) {
        if (prediction.isEmpty()) {
            StartupCallPrediction made = new StartupCallPrediction(Objects.requireNonNull(factory));
            prediction = Optional.of(made);
            Weaving.weaveAll(made.classes()
                    .filter(each -> !ClassOrigins.isJdk(each) && isWanted(each) && made.mayBeCalled(each))
                    .toList());
        }
        return prediction.get().mayBeCalled(type);
    }

    private static Set<Class<?>> typesOf(Stream<BeanOverrideHandler> overrides) {
        return overrides.map(each -> each.getBeanType().toClass()).collect(Collectors.toSet());
    }

    private boolean isWanted(Class<?> type) {
        return Types.hierarchy(type).stream().anyMatch(each -> each != Object.class && wanted.contains(each));
    }
}
