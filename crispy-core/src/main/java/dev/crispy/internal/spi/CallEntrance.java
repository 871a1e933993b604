package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.Carrier;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.SelfCalls;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.source.WatchedObjects;
import java.lang.reflect.Method;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A place at which a bean's calls enter the road. A bean may have several, and for each call only one must count. */
public final class CallEntrance {
    /** Decides whether a call counts at this place. */
    public interface Filter {
        boolean counts(SpySettings settings, BooleanSupplier isSelfCall);
    }

    /** Runs what lies behind the entrance. */
    public interface Continuation {
        @Nullable
        Object proceed(@Nullable Object[] arguments, boolean mayRunAgain) throws Throwable;
    }

    private final SpyTarget target;
    private final CallFilter filter;
    private final Function<Method, @Nullable Signature> signatures;

    /** An entrance in a proxy or a wrapper of such an implementation. */
    public CallEntrance(SpyHandle spy, Class<?> implementation, Filter filter) {
        this.target = spy.target;
        this.filter =
                (settings, call) -> filter.counts(new SpySettings(settings), () -> SelfCalls.isFromDefaultMethod(call));
        this.signatures = method -> MethodTable.of(implementation).signatureOf(method);
    }

    /** Makes the object's own code an entrance, or refuses. */
    public static void weaveInto(Object object, SpyHandle spy, Filter filter) {
        ReentryGuard.run(() -> WatchedObjects.watch(
                object,
                spy.target,
                (settings, call) -> filter.counts(new SpySettings(settings), () -> SelfCalls.isOnThis(call))));
    }

    /** What a {@link Continuation} returns, and {@link #enter} then too, for a suspend function whose result comes in a {@code Mono}. */
    public static Object carry(Object mono) {
        return new Carrier(mono);
    }

    /** The {@code Mono}; null if the result is no such thing. */
    public static @Nullable Object carriedBy(@Nullable Object result) {
        return result instanceof Carrier carrier ? carrier.mono() : null;
    }

    /** Whether no test subscribes to the spy, so that the call need only be passed on. */
    public boolean isDormant() {
        return target.isDormant();
    }

    public @Nullable Object enter(Object receiver, Method method, @Nullable Object[] arguments, Continuation real)
            throws Throwable {
        InterceptedCall call = InterceptedCall.of(target, filter, receiver, method, arguments, signatures);
        return call == null
                ? real.proceed(arguments, false)
                : call.answer(others -> real.proceed(others, call.isAnswered()));
    }
}
