package dev.crispy.internal.base.kotlin;

import kotlin.ResultKt;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.ContinuationInterceptor;
import kotlin.coroutines.CoroutineContext;
import kotlinx.coroutines.BuildersKt;
import org.jspecify.annotations.Nullable;

/** Waits for a suspend function, as {@code runBlocking} does. Only this class needs kotlinx.coroutines. */
public final class Blocking {
    /** Calls the function with a continuation. */
    public interface Start {
        @Nullable
        Object with(Object continuation) throws Throwable;
    }

    private Blocking() {}

    /**
     * Runs the function on this thread, in the caller's coroutine context. The caller's dispatcher is left out: this
     * may be its only thread, and it is about to block.
     */
    public static @Nullable Object await(Object caller, Start function) throws InterruptedException {
        CoroutineContext context = ((Continuation<?>) caller).getContext().minusKey(ContinuationInterceptor.Key);
        return BuildersKt.<@Nullable Object>runBlocking(context, (scope, continuation) -> {
            try {
                return function.with(continuation);
            } catch (Throwable thrown) {
                ResultKt.throwOnFailure(ResultKt.createFailure(thrown));
                return null;
            }
        });
    }
}
