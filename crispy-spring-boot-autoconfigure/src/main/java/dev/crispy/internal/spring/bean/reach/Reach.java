package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.Weaving;
import dev.crispy.internal.spi.Wrappers;
import java.lang.reflect.Proxy;
import java.util.function.BooleanSupplier;

/**
 * How a bean's calls are intercepted: by joining its Spring proxy, by a wrapper, or in place by weaving. A bean is
 * wrapped only where that is known to be harmless, or is the only way.
 */
public enum Reach {
    JOINED,
    WRAPPED,
    IN_PLACE;

    /** True for a lambda, which cannot be woven, and for a JDK object that the whole JVM shares, which must not be. */
    public static boolean needsWrapper(Object bean) {
        return bean.getClass().isHidden() || SharedJdkObjects.include(bean);
    }

    /**
     * Decides for a bean that is about to be handed out.
     *
     * @param isKeptInPlace whether the properties want that
     * @param isPlain whether the context knows of nothing that would tell a wrapper from the bean
     */
    public static Reach of(Object bean, boolean isKeptInPlace, BooleanSupplier isPlain) {
        Object implementation = Proxies.implementationOf(bean);
        Class<?> type = implementation.getClass();
        if (Wrapper.of(Proxies.withoutAdvice(bean)) != null) {
            return WRAPPED;
        }
        if (JoinedProxy.canJoin(implementation)) {
            return JOINED;
        }
        if (implementation != bean) {
            boolean prefersWeaving =
                    Weaving.isPossibleFor(type) && (isKeptInPlace || MockitoMocks.isMock(implementation));
            return prefersWeaving || !Proxies.adviceAround(bean).stream().allMatch(JoinedProxy::canJoin)
                    ? IN_PLACE
                    : JOINED;
        }
        if (needsWrapper(bean)) {
            return WRAPPED;
        }
        if (isKeptInPlace || MockitoMocks.isMock(bean)) {
            return IN_PLACE;
        }
        boolean isHarmless = Wrappers.canForward(type) && isPlain.getAsBoolean() && Wrappers.keepsToItself(type);
        return isHarmless || (!Weaving.isAgentWithinReach() && (Wrappers.canForward(type) || Proxy.isProxyClass(type)))
                ? WRAPPED
                : IN_PLACE;
    }
}
