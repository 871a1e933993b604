package dev.crispy.internal.spring.bean;

import dev.crispy.internal.base.value.ForeignMocks;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.Weaving;
import dev.crispy.internal.spi.Wrappers;
import dev.crispy.internal.spring.bean.reach.Proxies;
import dev.crispy.internal.spring.bean.reach.Reach;
import dev.crispy.internal.spring.bean.reach.Wrapper;
import dev.crispy.internal.spring.choice.ChosenBeans;
import dev.crispy.internal.spring.choice.CrispyProperties;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.SpringProxy;

/** Wraps each chosen bean where that is known to be harmless, or is the only way to see its calls. See {@link Reach}. */
final class BeanWrapping {
    /** The warnings so far. Many contexts of one JVM have the same beans. */
    private static final Set<String> WARNINGS = ConcurrentHashMap.newKeySet();

    private final ChosenBeans chosen;
    private final PlainBeans plainBeans;
    private final OtherHolders otherHolders;
    private final Set<String> wrapped = new ConcurrentSkipListSet<>();

    BeanWrapping(ChosenBeans chosen, OtherHolders otherHolders) {
        this.chosen = chosen;
        this.plainBeans = new PlainBeans(chosen.tests());
        this.otherHolders = otherHolders;
    }

    Set<String> wrappedNames() {
        return wrapped;
    }

    /** The bean or its wrapper. An object that was processed before gets the same result again. */
    Object wrap(Object bean, String name) {
        if (Proxies.implementationOf(bean) != bean
                || !chosen.include(name, bean.getClass())
                || chosen.isSideProduct(bean, name)) {
            return bean;
        }
        SpyHandle known = SpyHandle.of(bean);
        if (known != null) {
            BeanSpy spy = BeanSpy.of(known);
            return spy == null ? bean : Objects.requireNonNullElse(spy.exposedFor(bean), bean);
        }
        Object wrapper = wrapIfSuitable(bean, name);
        if (wrapper != bean) {
            wrapped.add(name);
        }
        return wrapper;
    }

    private Object wrapIfSuitable(Object bean, String name) {
        Class<?> type = bean.getClass();
        if (Reach.needsWrapper(bean)) {
            return Wrapper.around(bean, List.of());
        }
        if (Reach.of(bean, /* prefersWeaving= */ false) == Reach.JOINED
                || chosen.byProperties().keepsInPlace(name, type)
                || !(Wrappers.canForward(type) || Proxy.isProxyClass(type))
                || MockitoMocks.isMock(bean)
                || ForeignMocks.include(bean)) {
            return bean;
        }
        String obstacle = obstacle(name, type);
        boolean hasAgent = Weaving.isAgentWithinReach();
        if (hasAgent && obstacle != null) {
            return bean;
        }
        boolean isValidated = PlainBeans.isValidated(type);
        if (hasAgent && isValidated) {
            return bean;
        }
        // The marker makes Spring treat the wrapper's superclass as the bean's class. Method validation would
        // take it for a JDK proxy, and look for the validation groups on its interfaces.
        Object wrapper = Wrapper.around(bean, isValidated ? List.of() : List.of(SpringProxy.class));
        if (obstacle != null && wrapper != bean) {
            warnOnce(name, obstacle);
        }
        return wrapper;
    }

    private @Nullable String obstacle(String name, Class<?> type) {
        String ofClass = Proxy.isProxyClass(type) ? "it is a JDK proxy" : plainBeans.obstacle(type);
        return ofClass != null ? ofClass : otherHolders.obstacle(name, type);
    }

    private static void warnOnce(String name, String obstacle) {
        String warning = "Crispy has wrapped the bean " + name + " in a subclass, although " + obstacle
                + ". It may behave differently, and its spy may miss calls. To spy on it in place, start the test JVM with "
                + Weaving.agentFlag();
        if (WARNINGS.add(warning)) {
            CrispyProperties.warn(warning);
        }
    }
}
