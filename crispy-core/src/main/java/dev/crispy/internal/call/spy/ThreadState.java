package dev.crispy.internal.call.spy;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.async.FutureWatch;
import dev.crispy.internal.call.stub.Reply;
import java.lang.reflect.Executable;
import java.lang.reflect.InvocationHandler;
import org.jspecify.annotations.Nullable;

/** What Crispy knows about one thread. Only that thread touches it. */
public final class ThreadState {
    /**
     * The lambda of an {@code on(...)} or a {@code when(...)}, while Crispy runs it to learn which call it describes.
     *
     * @param target null if its calls are no business of the lambda's
     * @param reply answers the target's calls in place of anything else
     * @param inherited answers the static methods that the target's class inherits; null lets them run
     */
    public record RunningLambda(
            @Nullable SpyTarget target,
            Reply reply,
            @Nullable InvocationHandler inherited) {
        public @Nullable InvocationHandler handlerOfStatics(Class<?> owner) {
            return target != null
                            && owner != target.type().raw()
                            && owner.isAssignableFrom(target.type().raw())
                    ? inherited
                    : null;
        }
    }

    /** The future that an {@code @Async} method's caller holds, on its way to the call that runs the method on this thread. */
    public record Handover(SpyTarget target, FutureWatch future) {}

    /** A woven method that is about to be entered again, to run its real body. */
    public record Reentry(Object receiver, Executable code) {}

    /**
     * Where woven code stores a call whose end it cannot report after a stack overflow. Storing into an array needs no
     * further frame.
     */
    @SuppressWarnings("MutablePublicArray")
    public static final @Nullable Object[] UNREPORTED = new Object[1];

    private static final ThreadLocal<ThreadState> OF_THREAD = new ThreadLocal<>();

    public final ReentryGuard guard = ReentryGuard.ofThisThread();

    /** The innermost call that is running on a spied target. */
    public @Nullable InterceptedCall current;

    public @Nullable RunningLambda lambda;
    public @Nullable Handover handover;
    public @Nullable Reentry reentry;

    /** The class whose constructor a woven constructor is about to call on the same object. */
    public @Nullable String chainedConstructor;

    private ThreadState() {}

    public static ThreadState ofThisThread() {
        ThreadState thread = OF_THREAD.get();
        if (thread == null) {
            thread = new ThreadState();
            OF_THREAD.set(thread);
        }
        return thread;
    }

    /** As {@link #current}, without the calls that a stack overflow has ended. */
    public @Nullable InterceptedCall innermostCall() {
        if (current != null && UNREPORTED[0] instanceof InterceptedCall overflowed && overflowed.thread == this) {
            overflowed.threw(new StackOverflowError());
        }
        return current;
    }
}
