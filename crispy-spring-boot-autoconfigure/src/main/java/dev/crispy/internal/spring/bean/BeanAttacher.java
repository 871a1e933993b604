package dev.crispy.internal.spring.bean;

import dev.crispy.internal.spi.ContextScope;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.SpySettings;
import dev.crispy.internal.spi.Weaving;
import dev.crispy.internal.spring.bean.reach.Proxies;
import dev.crispy.internal.spring.bean.reach.Reach;
import dev.crispy.internal.spring.choice.ChosenBeans;
import dev.crispy.internal.spring.choice.PropertyChoices;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedObject;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.util.ClassUtils;

/** Attaches spies to the beans of one context, and keeps them by bean name. */
final class BeanAttacher {
    private final DefaultListableBeanFactory factory;
    private final ChosenBeans chosen;
    private final PropertyChoices properties;

    private final OtherHolders otherHolders;
    private final ContextScope scope;
    private final Map<String, SpyHandle> spies = new ConcurrentHashMap<>();

    /** The beans that got their spy after they were created, so that earlier calls may have been missed. */
    private final Set<String> late = ConcurrentHashMap.newKeySet();

    BeanAttacher(
            DefaultListableBeanFactory factory, ChosenBeans chosen, OtherHolders otherHolders, ContextScope scope) {
        this.otherHolders = otherHolders;
        this.factory = factory;
        this.chosen = chosen;
        this.properties = chosen.byProperties();

        this.scope = scope;
    }

    Map<String, SpyHandle> byName() {
        return Collections.unmodifiableMap(spies);
    }

    /** Attaches the spy to a bean that is complete, if anyone has chosen it. */
    void attachIfChosen(Object bean, String name) {
        Object implementation = Proxies.implementationOf(bean);
        if ((spies.containsKey(name) || chosen.include(name, implementation.getClass()))
                && !chosen.isSideProduct(implementation, name)) {
            attach(bean, name);
        }
    }

    /** The bean's spy, made now if the post-processors have not made it. Creates the bean only if it is a singleton. */
    SpyHandle choose(String name) {
        Object bean = factory.isSingleton(name) ? factory.getBean(name) : null;
        if (bean != null && !(bean instanceof ScopedObject)) {
            return choose(name, bean);
        }
        Class<?> type = classOf(name);
        if (!spies.containsKey(name) && !chosen.include(name, type)) {
            late.add(name);
        }
        SpyHandle spy = spyFor(name, type);
        if (bean != null) {
            alias(bean, spy);
        }
        return spy;
    }

    SpyHandle choose(String name, Object bean) {
        if (SpyHandle.of(Proxies.identityOf(bean)) == null) {
            late.add(name);
        }
        return attach(bean, name);
    }

    /** Makes a further reference, such as a scoped proxy, lead to the spy. */
    void alias(Object reference, SpyHandle spy) {
        if (SpyHandle.of(reference) != null) {
            return;
        }
        BeanSpy bean = BeanSpy.of(spy);
        if (bean != null) {
            bean.alias(reference);
        } else {
            spy.register(reference);
        }
    }

    /** The settings that the properties give this bean's spy, however a test chose it. */
    SpySettings settingsFor(String name, SpyHandle spy) {
        return properties.applyTo(
                spy.source() != null ? SpySettings.DEFAULT : spy.baseSettings().named(name), name, spy.type());
    }

    /** Why not every call since the bean's creation has been seen, with the way out; null if all have, or will be. */
    @Nullable
    String obstacleToListingStartup(String name) {
        BeanSpy spy = BeanSpy.of(spies.get(name));
        if (spies.containsKey(name)
                ? spy != null && !late.contains(name) && spy.hasSeenEveryCall()
                : !factory.containsSingleton(name) && chosen.include(name, classOf(name))) {
            return null;
        }
        return chosen.include(name, classOf(name))
                ? "It could not be reached that early, as happens to a bean that a post-processor needs. Ask about a bean that it calls."
                : "Name it in a @CrispySpy or in crispy.beans.";
    }

    /** The spy of a bean that the properties choose. It creates no bean. */
    SpyHandle chooseIfMade(String name, Class<?> type) {
        return spies.containsKey(name) || !factory.containsSingleton(name) ? spyFor(name, type) : choose(name);
    }

    void forgetOverride(String name) {
        spies.computeIfPresent(name, (unused, spy) -> BeanSpy.of(spy) == null ? null : spy);
    }

    void close() {
        spies.values().stream().map(BeanSpy::of).filter(Objects::nonNull).forEach(BeanSpy::close);
        spies.clear();
    }

    /**
     * Attaches a spy to the bean. The same object may be passed several times: from a factory bean that Spring does not
     * cache, under two names, or in two contexts. It keeps its first spy, and a double keeps its own.
     */
    private SpyHandle attach(Object bean, String name) {
        Object implementation = Proxies.implementationOf(bean);
        boolean isSingleton = !factory.containsLocalBean(name) || factory.isSingleton(name);
        Reach reach = Reach.of(bean, bean != implementation && prefersWeaving(name, implementation.getClass()));
        if (reach == Reach.IN_PLACE
                && properties.chooses(name, implementation.getClass())
                && Weaving.isPossibleFor(implementation.getClass())) {
            Weaving.expect();
        }
        synchronized (spies) {
            SpyHandle known = SpyHandle.of(Proxies.identityOf(bean));
            SpyHandle spy = known != null && (known.source() != null || isSingleton)
                    ? share(name, known)
                    : spyFor(name, implementation.getClass());
            BeanSpy beanSpy = BeanSpy.of(spy);
            if (beanSpy != null && !spy.equals(SpyHandle.of(bean))) {
                beanSpy.add(bean, reach);
            }
            alias(bean, spy);
            return spy;
        }
    }

    private boolean prefersWeaving(String name, Class<?> type) {
        return properties.keepsInPlace(name, type)
                || (otherHolders.mayBypassAdvice(name, type) && Weaving.isAgentWithinReach());
    }

    private SpyHandle spyFor(String name, Class<?> type) {
        synchronized (spies) {
            SpyHandle known = spies.get(name);
            // Any other known spy was made by hand in an earlier test, and has ended with it.
            if (known != null && (known.source() != null || known.isDouble())) {
                return known;
            }
            BeanSpy spy = new BeanSpy(name, type, () -> genericTypeOf(name), chosen.include(name, type));
            spies.put(name, spy.handle);
            SpySettings settings = properties.chooses(name, type)
                    ? subscribeEveryTest(name, spy.handle)
                    : settingsFor(name, spy.handle);
            // A publisher that the start-up makes, as for a @Scheduled method, may run during any test.
            boolean isFollowed = !scope.hasStarted() && chosen.haveResultsFollowed(name, type);
            if (scope.hasStarted()
                    ? properties.chooses(name, type)
                    : isFollowed || chosen.tests().needStartupOf(type)) {
                spy.prepareAhead(settings);
            }
            scope.recordStartup(spy.handle, isFollowed ? settings.followingResults() : settings);
            return spy.handle;
        }
    }

    /** Registers under this name a spy that was made for another name or context. */
    private SpyHandle share(String name, SpyHandle spy) {
        BeanSpy shared = BeanSpy.of(spy);
        if (spies.putIfAbsent(name, spy) == null && shared != null) {
            shared.share();
            late.add(name);
            if (properties.chooses(name, spy.type())) {
                subscribeEveryTest(name, spy);
            }
        }
        return spy;
    }

    private SpySettings subscribeEveryTest(String name, SpyHandle spy) {
        SpySettings settings = properties.narrow(settingsFor(name, spy), name, spy.type());
        spy.subscribe(scope, settings);
        return settings;
    }

    private Type genericTypeOf(String name) {
        return factory.containsBeanDefinition(name)
                        && factory.getMergedBeanDefinition(name)
                                        .getResolvableType()
                                        .getType()
                                instanceof ParameterizedType generic
                ? generic
                : Object.class;
    }

    /** The most that is known of the bean's class without creating it. */
    Class<?> classOf(String name) {
        Object singleton = factory.containsSingleton(name) ? factory.getSingleton(name) : null;
        if (singleton != null && !(singleton instanceof FactoryBean)) {
            return Proxies.implementationOf(singleton).getClass();
        }
        String target = ScopedProxyUtils.getTargetBeanName(name);
        return ClassUtils.getUserClass(Objects.requireNonNullElse(
                factory.getType(factory.containsLocalBean(target) ? target : name, false), Object.class));
    }
}
