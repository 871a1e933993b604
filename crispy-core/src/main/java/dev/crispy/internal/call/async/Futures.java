package dev.crispy.internal.call.async;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.log.Outcome;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Records how a {@code CompletionStage} completes, without changing it. */
public final class Futures {
    private Futures() {}

    @SuppressWarnings("FutureReturnValueIgnored")
    public static void follow(CompletionStage<?> stage, Outcome outcome) {
        stage.whenComplete((value, error) -> ReentryGuard.run(() -> end(outcome, value, error)));
    }

    /** Completes the outcome now if the stage is done, without waiting for its callback to run. */
    public static void look(CompletionStage<?> stage, Outcome outcome) {
        // Only a plain CompletableFuture is asked. A minimal stage throws from isDone, and any other subclass would run
        // application code.
        if (stage instanceof CompletableFuture<?> future
                && future.getClass() == CompletableFuture.class
                && future.isDone()) {
            follow(future, outcome);
        }
    }

    private static void end(Outcome outcome, @Nullable Object value, @Nullable Throwable error) {
        if (error instanceof CancellationException) {
            outcome.cancel();
        } else if (error != null) {
            outcome.end(
                    error instanceof CompletionException && error.getCause() != null ? error.getCause() : error, true);
        } else {
            outcome.end(value, false);
        }
    }
}
