package dev.crispy.internal.spring.bean;

import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.spi.ContextScope;
import dev.crispy.internal.spring.choice.ChosenBeans;
import dev.crispy.internal.spring.choice.PropertyChoices;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.SpyTarget;
import dev.crispy.internal.spy.SpyTargets;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Attaches the targets of one context to its beans, and keeps them by bean name. */
final class BeanTargets {
    private final DefaultListableBeanFactory factory;
    private final ChosenBeans chosen;
    private final PropertyChoices properties;
    private final ContextScope lifetime;
    private final Map<String, SpyTarget> targets = new ConcurrentHashMap<>();

    /** The beans whose targets were attached when instances may have been in use already. */
    private final Set<String> late = ConcurrentHashMap.newKeySet();

    BeanTargets(DefaultListableBeanFactory factory, ChosenBeans chosen, ContextScope lifetime) {
        this.factory = factory;
        this.chosen = chosen;
        this.properties = chosen.byProperties();
        this.lifetime = lifetime;
    }

    Map<String, SpyTarget> byName() {
        return Collections.unmodifiableMap(targets);
    }

    /** Gives a chosen bean a proxy, unless it has one, has a spy of its own, or must stay as it is. */
    Object wrap(Object bean, String name) {
        Class<?> type = Proxies.implementationOf(bean).getClass();
        SpyTarget known = SpyTargets.of(bean);
        boolean isWanted = chosen.include(name, type)
                && Proxies.layersOf(bean).isEmpty()
                && !properties.keepsInPlace(name, type)
                && (known == null || (known instanceof BeanTarget target && target.isProxied()));
        return isWanted ? Proxies.wrap(bean, factory.getBeanClassLoader()) : bean;
    }

    /**
     * Attaches the spy to a chosen bean that is complete. One object may come by several times: from a factory bean that
     * Spring does not cache, under two names, or in two contexts. It keeps its first spy, as a double does.
     */
    void join(Object bean, String name) {
        Object real = Proxies.implementationOf(bean);
        if (!targets.containsKey(name) && !chosen.include(name, real.getClass())) {
            return;
        }
        SpyTarget known = SpyTargets.of(real);
        SpyTarget target = known != null && (known instanceof BeanTarget || factory.isSingleton(name))
                ? share(name, known)
                : targetOf(name, real.getClass());
        if (target instanceof BeanTarget beanTarget && SpyTargets.of(bean) != target) {
            ReentryGuard.run(() -> beanTarget.adopt(bean, properties.keepsInPlace(name, real.getClass())));
        }
    }

    /** The bean's target, made now if the post-processors have not made it. Creates the bean only if it is a singleton. */
    SpyTarget choose(String name) {
        Object bean = factory.isSingleton(name) ? factory.getBean(name) : null;
        return ReentryGuard.call(() -> {
            SpyTarget target = bean == null || bean instanceof ScopedObject
                    ? targetForInstancesToCome(name)
                    : targetOfSingleton(name, bean);
            if (bean != null) {
                alias(bean, target);
            }
            return target;
        });
    }

    /** Makes a further reference, such as a scoped proxy, lead to the target. */
    void alias(Object reference, SpyTarget target) {
        if (SpyTargets.of(reference) == null && target instanceof BeanTarget bean) {
            bean.alias(reference);
        } else if (SpyTargets.of(reference) == null) {
            SpyTargets.register(reference, target);
        }
    }

    /** What the properties add to any test's choice of the bean. */
    Settings settingsFor(String name, SpyTarget target) {
        return properties.applyTo(
                target instanceof BeanTarget
                        ? Settings.DEFAULT
                        : target.baseSettings().named(name),
                name,
                target.type().raw());
    }

    /** Whether every instance has been seen from its birth, or will be. */
    boolean watchesFromTheStart(String name) {
        SpyTarget target = targets.get(name);
        return target == null
                ? !factory.containsSingleton(name) && chosen.include(name, typeOf(name))
                : target instanceof BeanTarget && !late.contains(name) && target.failure() == null;
    }

    /** Reaches the beans of the properties that the post-processors have not seen: early, lazy and scoped ones. */
    void applyProperties() {
        if (!properties.areAboutBeans()) {
            return;
        }
        Map<String, Class<?>> beans = new TreeMap<>();
        for (String name : BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, Object.class, true, false)) {
            if (!ScopedProxyUtils.isScopedTarget(name)) {
                beans.put(name, typeOf(name));
            }
        }
        properties.warnOfUnmatched(beans);
        beans.forEach((name, type) -> {
            if (factory.containsBeanDefinition(name) && properties.chooses(name, type)) {
                SpyTarget target = factory.containsSingleton(name) ? choose(name) : targetOf(name, type);
                properties.warnOfFailure(target.failure());
            }
        });
    }

    void close() {
        targets.values().stream()
                .filter(BeanTarget.class::isInstance)
                .map(BeanTarget.class::cast)
                .forEach(BeanTarget::close);
    }

    private SpyTarget targetOfSingleton(String name, Object bean) {
        Object real = Proxies.implementationOf(bean);
        synchronized (targets) {
            SpyTarget known = Stream.of(SpyTargets.of(bean), SpyTargets.of(real))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            if (known != null) {
                return share(name, known);
            }
            // A test may have spied on the bean by hand, with a target that is gone now.
            targets.computeIfPresent(name, (unused, target) -> target instanceof BeanTarget ? target : null);
            late.add(name);
            BeanTarget target = (BeanTarget) targetOf(name, real.getClass());
            target.adopt(bean, true);
            return target;
        }
    }

    private SpyTarget targetForInstancesToCome(String name) {
        Class<?> type = typeOf(name);
        if (!targets.containsKey(name) && !chosen.include(name, type)) {
            late.add(name);
        }
        return targetOf(name, type);
    }

    private SpyTarget targetOf(String name, Class<?> type) {
        SpyTarget known = targets.get(name);
        if (known != null) {
            return known;
        }
        boolean isForEveryTest = properties.chooses(name, type);
        return targets.computeIfAbsent(
                name,
                unused -> ReentryGuard.call(() -> {
                    BeanTarget target = new BeanTarget(name, type);
                    Settings settings = settingsFor(name, target);
                    target.accept(settings);
                    lifetime.recordStartup(target, isForEveryTest ? holdForEveryTest(name, target) : settings);
                    return target;
                }));
    }

    /** Lets the name lead to a target that was made elsewhere. */
    private SpyTarget share(String name, SpyTarget target) {
        if (targets.putIfAbsent(name, target) == null && target instanceof BeanTarget shared) {
            shared.share();
            late.add(name);
            if (properties.chooses(name, target.type().raw())) {
                holdForEveryTest(name, target);
            }
        }
        return target;
    }

    private Settings holdForEveryTest(String name, SpyTarget target) {
        Settings settings =
                properties.narrow(settingsFor(name, target), name, target.type().raw());
        target.subscribe(lifetime.world(), settings);
        return settings;
    }

    /** The most that is known of the bean's class without creating it. */
    private Class<?> typeOf(String name) {
        Object singleton = factory.getSingleton(name);
        if (singleton != null && !(singleton instanceof FactoryBean)) {
            return Proxies.implementationOf(singleton).getClass();
        }
        String target = ScopedProxyUtils.getTargetBeanName(name);
        return ClassUtils.getUserClass(Objects.requireNonNullElse(
                factory.getType(factory.containsLocalBean(target) ? target : name, false), Object.class));
    }
}
