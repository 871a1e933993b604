package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.Weaving;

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
     * Decides for a bean that has got its proxies, and its wrapper if it is to have one.
     *
     * @param prefersWeaving whether a bean with advice is to be spied on in place, if that is possible
     */
    public static Reach of(Object bean, boolean prefersWeaving) {
        Object implementation = Proxies.implementationOf(bean);
        if (Wrapper.of(Proxies.withoutAdvice(bean)) != null) {
            return WRAPPED;
        }
        if (JoinedProxy.canJoin(implementation)) {
            return JOINED;
        }
        if (implementation == bean || !Proxies.adviceAround(bean).stream().allMatch(JoinedProxy::canJoin)) {
            return IN_PLACE;
        }
        boolean isWoven = (prefersWeaving || MockitoMocks.isMock(implementation))
                && Weaving.isPossibleFor(implementation.getClass());
        return isWoven ? IN_PLACE : JOINED;
    }
}
