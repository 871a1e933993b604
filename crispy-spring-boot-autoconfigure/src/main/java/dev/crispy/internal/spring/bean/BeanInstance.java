package dev.crispy.internal.spring.bean;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.source.WatchedObjects;
import dev.crispy.internal.spy.InterceptedCall;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.SpyTargets;
import dev.crispy.internal.type.Types;
import java.lang.ref.WeakReference;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.Advised;

/**
 * One instance of a spied bean, with the places that its calls can be seen from: outside its advice, inside it, and in
 * its woven code. The context is shared, so all may be there at once; each test's settings say which one counts.
 */
final class BeanInstance {
    private final BeanTarget target;
    private final WeakReference<Object> exposed;
    private final WeakReference<Object> implementation;
    private final boolean canBeWoven;
    private final boolean hasAdvice;
    private final boolean hasOuter;
    private final boolean hasInner;
    private volatile boolean isWoven;

    /** Joins the bean's proxies, unless it has none or must stay in place. */
    BeanInstance(BeanTarget target, Object bean, boolean staysInPlace) {
        List<Advised> layers = Proxies.layersOf(bean);
        Object real = Proxies.implementationOf(bean);
        boolean canJoin = !layers.isEmpty() && layers.stream().noneMatch(Advised::isFrozen);
        this.target = target;
        this.exposed = new WeakReference<>(bean);
        this.implementation = new WeakReference<>(real);
        // The code of a repository is its interceptors, so weaving it would show no more than the proxy does.
        this.canBeWoven = WatchedObjects.canWeave(real.getClass()) && !(canJoin && Proxy.isProxyClass(real.getClass()));
        this.hasAdvice = !layers.stream().allMatch(Proxies::isOwn);
        this.hasOuter = canJoin && hasAdvice;
        this.hasInner = canJoin && !(staysInPlace && canBeWoven);
        if (hasOuter) {
            layers.get(0)
                    .addAdvice(0, new SpyInterceptor(target, real.getClass(), (settings, call) -> isOutside(settings)));
        }
        if (hasInner) {
            layers.get(layers.size() - 1)
                    .addAdvice(new SpyInterceptor(
                            target,
                            real.getClass(),
                            (settings, call) -> !isOutside(settings) && !needsWeaving(settings)));
        }
        SpyTargets.register(bean, target);
        SpyTargets.register(real, target);
    }

    boolean isGone() {
        return implementation.refersTo(null);
    }

    /** A woven class has stand-ins of its own, which also note private and final methods. */
    @Nullable
    Object standIn(InvocationHandler handler) {
        return isWoven ? null : Proxies.standInFor(exposed.get(), handler);
    }

    boolean hasAdvice() {
        return hasAdvice;
    }

    boolean needsWeaving(Settings settings) {
        return !hasInner || (canBeWoven && settings.has(Settings.Flag.SELF_CALLS));
    }

    /** Gets ready to serve these settings, or refuses. */
    synchronized void prepare(Settings settings) {
        Object real = implementation.get();
        if (hasAdvice && !hasOuter && settings.has(Settings.Flag.OUTSIDE_ADVICE)) {
            throw new CrispyException("Cannot spy on " + target.beanName()
                    + " outside its advice: its proxy is frozen. Use INSIDE_ADVICE.");
        }
        if (real == null || isWoven || !needsWeaving(settings)) {
            return;
        }
        if (!canBeWoven) {
            throw new CrispyException(
                    "Cannot spy on " + target.beanName() + ": it has no proxy, and its class, "
                            + Types.nameOf(real.getClass())
                            + ", cannot be woven. For a lambda, name the bean in a @CrispySpy or in crispy.beans, and not in crispy.in-place.");
        }
        WatchedObjects.watch(real, target, this::countsWhenWoven);
        isWoven = true;
    }

    void release() {
        Stream.of(exposed.get(), implementation.get()).filter(Objects::nonNull).forEach(each -> {
            SpyTargets.unregister(each);
            WatchedObjects.remove(each);
        });
    }

    private boolean isOutside(Settings settings) {
        return hasOuter && settings.has(Settings.Flag.OUTSIDE_ADVICE);
    }

    private boolean countsWhenWoven(Settings settings, InterceptedCall call) {
        boolean wantsSelfCalls = settings.has(Settings.Flag.SELF_CALLS);
        if (isOutside(settings)) {
            return wantsSelfCalls && BeanCallers.isSelfCall(call);
        }
        return needsWeaving(settings) && (wantsSelfCalls || !BeanCallers.isSelfCall(call));
    }
}
