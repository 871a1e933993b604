package dev.crispy.internal.spring.sharing;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.BeanClasses;
import dev.crispy.internal.spi.ObjectLoan;
import dev.crispy.internal.spring.reach.Reach;
import dev.crispy.internal.spring.reach.Wrapper;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;

/** Notes the calls that some beans receive while their context starts. It comes before all other post-processors. */
final class StartWatch implements SmartInstantiationAwareBeanPostProcessor {
    private final Set<Class<?>> wanted;
    private final Set<Class<?>> spied;
    private final Map<Object, ObjectLoan.Watch> watches = Collections.synchronizedMap(new IdentityHashMap<>());
    private final Queue<Runnable> endings = new ConcurrentLinkedQueue<>();
    private final Queue<DefaultListableBeanFactory> unwoven = new ConcurrentLinkedQueue<>();
    private volatile boolean hasEnded;

    StartWatch(Set<BeanOverrideHandler> ofAllClasses, Set<BeanOverrideHandler> own) {
        this.wanted = typesOf(ofAllClasses.stream().filter(each -> !own.contains(each)));
        this.spied = typesOf(own.stream().filter(each -> each.getStrategy() == BeanOverrideStrategy.WRAP));
    }

    void begin(DefaultListableBeanFactory factory) {
        if (!wanted.isEmpty()) {
            BeanClasses.expectWeaving();
            unwoven.add(factory);
            factory.addBeanPostProcessor(this);
        }
    }

    void end() {
        hasEnded = true;
        endings.forEach(Runnable::run);
    }

    /** Empty if nobody expected the bean to be overridden, or it was made too early. */
    Optional<ObjectLoan.Watch> of(Object bean) {
        return Optional.ofNullable(watches.get(bean));
    }

    @Override
    public Object getEarlyBeanReference(Object bean, String name) {
        return postProcessAfterInitialization(bean, name);
    }

    /** A lambda cannot be woven, and an object that the whole JVM shares must not be. Only those get a wrapper, unless Spring's spy would get that in their place. */
    @Override
    public Object postProcessAfterInitialization(Object made, String name) {
        if (hasEnded
                || !isWanted(made.getClass())
                || (Reach.needsWrapper(made) && spied.stream().anyMatch(type -> type.isInstance(made)))) {
            return made;
        }
        Object bean = Reach.needsWrapper(made) ? Wrapper.around(made) : made;
        // One pause of the JVM for all the classes that can be foreseen.
        Optional.ofNullable(unwoven.poll())
                .ifPresent(factory -> BeanClasses.weaveAll(Arrays.stream(factory.getBeanDefinitionNames())
                        .<Class<?>>map(each -> factory.getType(each, false))
                        .filter(type ->
                                type != null && !type.isInterface() && !BeanClasses.isJdk(type) && isWanted(type))
                        .toList()));
        try {
            if (!watches.containsKey(bean) && !BeanClasses.isMockitoMock(bean)) {
                ObjectLoan.Watch watch = new ObjectLoan.Watch();
                endings.add(watch.begin(bean));
                watches.put(bean, watch);
            }
        } catch (CrispyException cannotBeWoven) {
            // Then it cannot be lent either, and the class that wants it is told so.
        }
        return bean;
    }

    private static Set<Class<?>> typesOf(Stream<BeanOverrideHandler> overrides) {
        return overrides.map(each -> each.getBeanType().toClass()).collect(Collectors.toSet());
    }

    private boolean isWanted(Class<?> type) {
        return BeanClasses.hierarchy(type).stream().anyMatch(each -> each != Object.class && wanted.contains(each));
    }
}
