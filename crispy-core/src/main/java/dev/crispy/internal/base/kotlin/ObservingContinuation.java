package dev.crispy.internal.base.kotlin;

import kotlin.Result;
import kotlin.ResultKt;
import kotlin.Unit;
import kotlin.coroutines.Continuation;
import kotlin.coroutines.intrinsics.IntrinsicsKt;
import kotlin.coroutines.jvm.internal.ContinuationImpl;
import org.jspecify.annotations.Nullable;

/**
 * Wraps the caller's continuation to observe the result of a suspend function. It extends Kotlin's own implementation,
 * because only those are resumed on the caller's dispatcher.
 */
public final class ObservingContinuation extends ContinuationImpl {
    /** Receives the function's result or its exception. */
    public interface Listener {
        void ended(@Nullable Object outcome, boolean threw);
    }

    private final transient Listener listener;

    @SuppressWarnings("unchecked")
    public ObservingContinuation(Object caller, Listener listener) {
        super((Continuation<Object>) caller);
        this.listener = listener;
    }

    public static Object suspension() {
        return IntrinsicsKt.getCOROUTINE_SUSPENDED();
    }

    public static Object unit() {
        return Unit.INSTANCE;
    }

    @Override
    protected @Nullable Object invokeSuspend(@Nullable Object result) {

        if (result instanceof Result.Failure failure) {
            listener.ended(failure.exception, true);
        } else {
            listener.ended(result, false);
        }
        ResultKt.throwOnFailure(result);
        return result;
    }
}
