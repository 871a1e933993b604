package dev.crispy.internal.spring.bean;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.config.SmartInstantiationAwareBeanPostProcessor;
import org.springframework.beans.factory.support.MergedBeanDefinitionPostProcessor;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.core.Ordered;

/**
 * Processes each bean once: when it is initialized, or earlier if a circular reference needs it. The two subclasses run
 * at different points among the other post-processors.
 */
public abstract class SpyingPostProcessor implements SmartInstantiationAwareBeanPostProcessor, Ordered {
    final BeanSpies spies;
    private final Set<String> seenEarly = ConcurrentHashMap.newKeySet();

    SpyingPostProcessor(BeanSpies spies) {
        this.spies = spies;
    }

    abstract Object process(Object bean, String name);

    @Override
    public final Object getEarlyBeanReference(Object bean, String name) {
        seenEarly.add(name);
        spies.otherHolders.noteEarlyReference(name);
        return consider(bean, name);
    }

    @Override
    public final Object postProcessAfterInitialization(Object bean, String name) {
        return seenEarly.remove(name) ? bean : consider(bean, name);
    }

    /** Skips factory beans and scoped proxies. Their products and targets are post-processed separately. */
    private Object consider(Object bean, String name) {
        return !spies.isEnabled() || bean instanceof FactoryBean || bean instanceof ScopedObject
                ? bean
                : process(
                        bean,
                        ScopedProxyUtils.isScopedTarget(name) ? ScopedProxyUtils.getOriginalBeanName(name) : name);
    }

    /**
     * Wraps beans. It runs after the auto-proxy creators, and before the post-processors that keep a reference to call
     * later, such as those of message listeners.
     */
    public static final class Wrapping extends SpyingPostProcessor {
        public Wrapping(BeanSpies spies) {
            super(spies);
        }

        @Override
        public int getOrder() {
            return LOWEST_PRECEDENCE - 1;
        }

        @Override
        Object process(Object bean, String name) {
            return spies.wrapping.wrap(bean, name);
        }
    }

    /**
     * Attaches spies. It must run last, when the advice is complete. It implements
     * {@code MergedBeanDefinitionPostProcessor} only because Spring moves those to the end.
     */
    public static final class Attaching extends SpyingPostProcessor implements MergedBeanDefinitionPostProcessor {
        public Attaching(BeanSpies spies) {
            super(spies);
        }

        @Override
        public int getOrder() {
            return LOWEST_PRECEDENCE;
        }

        @Override
        public void postProcessMergedBeanDefinition(RootBeanDefinition definition, Class<?> type, String name) {}

        @Override
        Object process(Object bean, String name) {
            spies.attacher.attachIfChosen(bean, name);
            return bean;
        }
    }
}
