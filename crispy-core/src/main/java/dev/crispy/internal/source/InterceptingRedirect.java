package dev.crispy.internal.source;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.weave.WovenCall;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/**
 * Lets an interceptor run around some methods of one object. Woven code cannot change a result on its way out, so this
 * answers the call by making it again, and lets that second call through, with all that the object calls on itself.
 */
public final class InterceptingRedirect implements CallRedirects.Redirect, InvocationHandler {
    /** What stands around the calls. */
    public interface Around {
        /** Runs inside the reentry guard, while the method is on the stack. */
        boolean wants(Object receiver, String method);

        @Nullable
        Object call(Object receiver, Method method, @Nullable Object[] arguments, Original real) throws Throwable;
    }

    /** The object whose method this thread is calling again. */
    private static final ThreadLocal<@Nullable Object> PASSING = new ThreadLocal<>();

    public final Around around;

    public InterceptingRedirect(Around around) {
        this.around = around;
    }

    @Override
    public @Nullable WovenCall take(Object receiver, Signature method, @Nullable Object[] arguments) {
        if (PASSING.get() == receiver || !around.wants(receiver, method.name())) {
            return null;
        }
        return new HandledCall(this, receiver, method.method(), arguments);
    }

    @Override
    public @Nullable Object invoke(Object receiver, Method method, @Nullable Object[] arguments) throws Throwable {
        Object outer = PASSING.get();
        try {
            PASSING.set(receiver);
            return around.call(receiver, method, arguments, ReentryGuard.call(() -> Original.of(method, receiver)));
        } finally {
            PASSING.set(outer);
        }
    }
}
