package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.SelfCalls;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SuspendedMono;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.source.WatchedObjects;
import java.lang.reflect.Method;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A point at which a bean's calls are intercepted and reported to its spy. A bean may have several, such as its proxy
 * and its woven class, and each call must count at only one.
 */
public final class BeanInterceptor {
    /** Decides whether a call counts at this place. */
    public interface Filter {
        boolean counts(SpySettings settings, BooleanSupplier isSelfCall);
    }

    /** Runs what lies behind this point. */
    public interface Continuation {
        @Nullable
        Object proceed(@Nullable Object[] arguments, boolean mayRunAgain) throws Throwable;
    }

    private final SpyTarget target;
    private final CallFilter filter;
    private final boolean isOutsideAdvice;
    private final Function<Method, @Nullable Signature> signatures;

    /** Creates the point for a proxy or a wrapper whose target has this implementation class. For one outside the advice, see {@link AdvisedCall}. */
    public BeanInterceptor(SpyHandle spy, Class<?> implementation, boolean isOutsideAdvice, Filter filter) {
        this.isOutsideAdvice = isOutsideAdvice;
        this.target = spy.target;
        this.filter =
                (settings, call) -> filter.counts(new SpySettings(settings), () -> SelfCalls.isFromDefaultMethod(call));
        this.signatures = method -> MethodTable.of(implementation).signatureOf(method);
    }

    /** Weaves the object's class and reports its calls from there, or throws if that is impossible. */
    public static void weaveInto(Object object, SpyHandle spy, Filter filter) {
        ReentryGuard.run(() -> WatchedObjects.watch(
                object,
                spy.target,
                (settings, call) -> filter.counts(new SpySettings(settings), () -> SelfCalls.isOnThis(call))));
    }

    /**
     * Marks a {@code Mono} as the result of a suspend function. A {@link Continuation} returns such a mark, and
     * {@link #enter} passes it on.
     */
    public static Object suspendedIn(Object mono) {
        return new SuspendedMono(mono);
    }

    /** The {@code Mono} inside a result of {@link #suspendedIn}; null for any other result. */
    public static @Nullable Object monoOf(@Nullable Object result) {
        return result instanceof SuspendedMono suspended ? suspended.mono() : null;
    }

    /** Whether no test subscribes to the spy, so that the call need only be passed on. */
    public boolean isDormant() {
        return target.isDormant();
    }

    public @Nullable Object enter(Object receiver, Method method, @Nullable Object[] arguments, Continuation real)
            throws Throwable {
        InterceptedCall call = InterceptedCall.of(target, filter, receiver, method, arguments, signatures);
        if (call != null && isOutsideAdvice) {
            call.outsideAdviceOf = target;
        }
        return call == null
                ? real.proceed(arguments, false)
                : call.answer(others -> real.proceed(others, call.isAnswered()));
    }
}
