package dev.crispy.internal.spring.bean;

import dev.crispy.internal.spring.choice.ChosenBeans;
import dev.crispy.internal.spring.choice.PropertyChoices;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.Tap;
import dev.crispy.internal.spy.Taps;
import dev.crispy.internal.value.Silence;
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

/** Attaches the taps of one context to its beans, and keeps them by bean name. */
final class BeanTaps {
    private final DefaultListableBeanFactory factory;
    private final ChosenBeans chosen;
    private final PropertyChoices properties;
    private final ContextLifetime lifetime;
    private final Map<String, Tap> taps = new ConcurrentHashMap<>();

    /** The beans whose taps were attached when instances may have been in use already. */
    private final Set<String> late = ConcurrentHashMap.newKeySet();

    BeanTaps(DefaultListableBeanFactory factory, ChosenBeans chosen, ContextLifetime lifetime) {
        this.factory = factory;
        this.chosen = chosen;
        this.properties = chosen.byProperties();
        this.lifetime = lifetime;
    }

    Map<String, Tap> byName() {
        return Collections.unmodifiableMap(taps);
    }

    /** Gives a chosen bean a proxy, unless it has one, has a spy of its own, or must stay as it is. */
    Object wrap(Object bean, String name) {
        Class<?> type = Proxies.implementationOf(bean).getClass();
        Tap known = Taps.of(bean);
        boolean isWanted = chosen.include(name, type)
                && Proxies.layersOf(bean).isEmpty()
                && !properties.keepsInPlace(name, type)
                && (known == null || (known instanceof BeanTap tap && tap.isProxied()));
        return isWanted ? Proxies.wrap(bean, factory.getBeanClassLoader()) : bean;
    }

    /**
     * Attaches the spy to a chosen bean that is complete. One object may come by several times: from a factory bean that
     * Spring does not cache, under two names, or in two contexts. It keeps its first spy, as a double does.
     */
    void join(Object bean, String name) {
        Object real = Proxies.implementationOf(bean);
        if (!taps.containsKey(name) && !chosen.include(name, real.getClass())) {
            return;
        }
        Tap known = Taps.of(real);
        Tap tap = known != null && (known instanceof BeanTap || factory.isSingleton(name))
                ? share(name, known)
                : tapOf(name, real.getClass());
        if (tap instanceof BeanTap beanTap && Taps.of(bean) != tap) {
            Silence.run(() -> beanTap.adopt(bean, properties.keepsInPlace(name, real.getClass())));
        }
    }

    /** The bean's tap, made now if the post-processors have not made it. Creates the bean only if it is a singleton. */
    Tap choose(String name) {
        Object bean = factory.isSingleton(name) ? factory.getBean(name) : null;
        return Silence.call(() -> {
            Tap tap = bean == null || bean instanceof ScopedObject
                    ? tapForInstancesToCome(name)
                    : tapOfSingleton(name, bean);
            if (bean != null) {
                alias(bean, tap);
            }
            return tap;
        });
    }

    /** Makes a further reference, such as a scoped proxy, lead to the tap. */
    void alias(Object reference, Tap tap) {
        if (Taps.of(reference) == null && tap instanceof BeanTap bean) {
            bean.alias(reference);
        } else if (Taps.of(reference) == null) {
            Taps.register(reference, tap);
        }
    }

    /** What the properties add to any test's choice of the bean. */
    Settings settingsFor(String name, Tap tap) {
        return properties.applyTo(
                tap instanceof BeanTap ? Settings.DEFAULT : tap.baseSettings().named(name),
                name,
                tap.type().raw());
    }

    /** Whether every instance has been seen from its birth, or will be. */
    boolean watchesFromTheStart(String name) {
        Tap tap = taps.get(name);
        return tap == null
                ? !factory.containsSingleton(name) && chosen.include(name, typeOf(name))
                : tap instanceof BeanTap && !late.contains(name) && tap.failure() == null;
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
                Tap tap = factory.containsSingleton(name) ? choose(name) : tapOf(name, type);
                properties.warnOfFailure(tap.failure());
            }
        });
    }

    void close() {
        taps.values().stream()
                .filter(BeanTap.class::isInstance)
                .map(BeanTap.class::cast)
                .forEach(BeanTap::close);
    }

    private Tap tapOfSingleton(String name, Object bean) {
        Object real = Proxies.implementationOf(bean);
        synchronized (taps) {
            Tap known = Stream.of(Taps.of(bean), Taps.of(real))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElse(null);
            if (known != null) {
                return share(name, known);
            }
            // A test may have spied on the bean by hand, with a tap that is gone now.
            taps.computeIfPresent(name, (unused, tap) -> tap instanceof BeanTap ? tap : null);
            late.add(name);
            BeanTap tap = (BeanTap) tapOf(name, real.getClass());
            tap.adopt(bean, true);
            return tap;
        }
    }

    private Tap tapForInstancesToCome(String name) {
        Class<?> type = typeOf(name);
        if (!taps.containsKey(name) && !chosen.include(name, type)) {
            late.add(name);
        }
        return tapOf(name, type);
    }

    private Tap tapOf(String name, Class<?> type) {
        Tap known = taps.get(name);
        if (known != null) {
            return known;
        }
        boolean isForEveryTest = properties.chooses(name, type);
        return taps.computeIfAbsent(
                name,
                unused -> Silence.call(() -> {
                    BeanTap tap = new BeanTap(name, type);
                    Settings settings = settingsFor(name, tap);
                    tap.accept(settings);
                    lifetime.record(tap, isForEveryTest ? holdForEveryTest(name, tap) : settings);
                    return tap;
                }));
    }

    /** Lets the name lead to a tap that was made elsewhere. */
    private Tap share(String name, Tap tap) {
        if (taps.putIfAbsent(name, tap) == null && tap instanceof BeanTap shared) {
            shared.share();
            late.add(name);
            if (properties.chooses(name, tap.type().raw())) {
                holdForEveryTest(name, tap);
            }
        }
        return tap;
    }

    private Settings holdForEveryTest(String name, Tap tap) {
        Settings settings =
                properties.narrow(settingsFor(name, tap), name, tap.type().raw());
        tap.hold(lifetime.world(), settings);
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
