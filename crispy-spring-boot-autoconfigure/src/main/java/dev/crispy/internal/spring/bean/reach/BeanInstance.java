package dev.crispy.internal.spring.bean.reach;

import dev.crispy.internal.base.value.ForeignMocks;
import dev.crispy.internal.spi.BeanInterceptor;
import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.internal.spi.SpySettings;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;

/**
 * One instance of a spied bean, with the points at which its calls can be intercepted. The context is shared, so
 * several points may be open at once; each test's settings decide which one counts. It refers to the bean only weakly.
 */
public final class BeanInstance {
    private final SpyHandle spy;

    private final WeakReference<Object> exposed;
    private final WovenBean woven;
    private final InterceptionPoint usual;

    /**
     * The point outside the bean's advice. Null if it has no advice, and the same as {@code usual} if its proxy is
     * frozen.
     */
    private final @Nullable InterceptionPoint outsideAdvice;

    private volatile boolean isClosed;

    public BeanInstance(SpyHandle spy, Object bean, Reach reach) {
        Object implementation = Proxies.implementationOf(bean);
        List<Advised> advice = Proxies.adviceAround(bean);
        Class<?> type = implementation.getClass();
        Wrapper wrapper = Wrapper.of(Proxies.withoutAdvice(bean));
        this.spy = spy;

        this.exposed = new WeakReference<>(bean);
        this.woven = new WovenBean(Proxies.identityOf(bean));
        advice.stream().filter(JoinedProxy::canJoin).forEach(proxy -> OwnCodeMarker.addBehindAdvice(proxy, spy));
        if (wrapper != null) {
            this.usual = wrapper.open(spy, this);
        } else if (reach != Reach.JOINED) {
            this.usual = woven;
        } else if (JoinedProxy.canJoin(implementation)) {
            OwnCodeMarker.addToRepository((Advised) implementation, spy);
            this.usual = new JoinedProxy(
                    (Advised) implementation, JoinedProxy.Position.BEFORE_IMPLEMENTATION, spy, type, this);
        } else {
            this.usual =
                    new JoinedProxy(advice.get(advice.size() - 1), JoinedProxy.Position.INSIDE_ADVICE, spy, type, this);
        }
        this.outsideAdvice = advice.isEmpty()
                ? null
                : JoinedProxy.canJoin(bean)
                        ? new JoinedProxy(advice.get(0), JoinedProxy.Position.OUTSIDE_ADVICE, spy, type, this)
                        : usual;
        spy.register(bean);
        spy.register(Proxies.identityOf(bean));
    }

    /** The proxy or wrapper that Spring exposed for this implementation; null if it belongs to another instance. */
    public @Nullable Object exposedFor(Object implementation) {
        return woven.bean() == implementation ? exposed.get() : null;
    }

    public boolean isGone() {
        return woven.bean() == null;
    }

    public boolean hasAdvice() {
        return outsideAdvice != null;
    }

    public boolean isAdvised(Method method) {
        Object bean = exposed.get();
        return bean != null && Proxies.hasAdviceFor(bean, method);
    }

    public boolean needsWeaving(SpySettings settings) {
        return insideAdvice(settings) == woven;
    }

    public @Nullable String obstacleInProxy(Method method) {
        return usual.obstacleToSpying(method);
    }

    /** Why the settings cannot be served, in words that follow the bean's name; null if they can. */
    public @Nullable String obstacleTo(SpySettings settings) {
        Object bean = woven.bean();
        if (bean != null && ForeignMocks.isOfMockk(bean)) {
            return ": " + ForeignMocks.MOCKK_OBSTACLE;
        }
        return settings.isOutsideAdvice() && outsideAdvice == usual
                ? " outside its advice: its proxy is frozen. Use INSIDE_ADVICE."
                : null;
    }

    public boolean canBeWoven() {
        return woven.isPossible();
    }

    public void prepare(SpySettings settings) {
        if (needsWeaving(settings)) {
            woven.open(spy, this);
        }
    }

    /** Lets every call pass unseen from now on. */
    public void close() {
        isClosed = true;
        Stream.of(exposed.get(), woven.bean()).filter(Objects::nonNull).forEach(spy::unregister);
    }

    BeanInterceptor.Filter filterAt(InterceptionPoint point) {
        return (settings, isSelfCall) -> {
            InterceptionPoint inside = insideAdvice(settings);
            InterceptionPoint ofOthers = settings.isOutsideAdvice() && outsideAdvice != null ? outsideAdvice : inside;
            if (isClosed || spy.isDisplacedOn(woven.bean()) || (point != ofOthers && point != inside)) {
                return false;
            }
            return point == ofOthers
                    ? settings.wantsSelfCalls() || !point.seesSelfCalls() || !isSelfCall.getAsBoolean()
                    : settings.wantsSelfCalls() && point.seesSelfCalls() && isSelfCall.getAsBoolean();
        };
    }

    private InterceptionPoint insideAdvice(SpySettings settings) {
        return settings.wantsSelfCalls() && !usual.seesSelfCalls() && woven.isPossible() ? woven : usual;
    }
}
