package dev.crispy.internal.call.async;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.log.Outcome;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/** Learns how one future ends, without changing it. The future may become known after its outcomes were opened. */
public final class FutureWatch {
    private static final long LONGEST_HANDOVER_MILLIS = 1_000;

    /** Ends as the future does. It is Crispy's own, so asking it runs none of the application's code. */
    private final CompletableFuture<@Nullable Object> end = new CompletableFuture<>();

    private volatile @Nullable Object future;

    /** The thread that has done the future's work, and is about to complete it; otherwise null. */
    private volatile @Nullable Thread completer;

    /** Returns false if the future's end cannot be learnt. It never throws, whatever a subclass does. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public boolean follow(Object followed) {
        future = followed;
        if (!(followed instanceof CompletionStage<?> stage)) {
            return followed instanceof FutureTask;
        }
        try {
            stage.whenComplete(this::complete);
            return true;
        } catch (RuntimeException | AssertionError refusedByASubclass) {
            if (stage instanceof CompletableFuture<?> subclass) {
                copyOf(subclass, new CompletableFuture<>()).whenComplete(this::completeFromCopy);
            }
            return stage instanceof CompletableFuture;
        }
    }

    /** Says that this thread is about to complete the future, so that a question about it is worth a short wait. */
    public void expectEnd() {
        completer = Thread.currentThread();
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    public void reportTo(Outcome outcome) {
        end.whenComplete((value, error) -> ReentryGuard.run(() -> {
            if (error instanceof CancellationException) {
                outcome.cancel();
            } else {
                outcome.end(error == null ? value : unwrapped(error), error != null);
            }
        }));
    }

    /** Ends the outcome now if the future is done, without waiting for the future's other callbacks. */
    @SuppressWarnings("FutureReturnValueIgnored")
    public void look(Outcome outcome) {
        Thread other = completer;
        boolean isDue = other != null && other != Thread.currentThread();
        if (future instanceof Future<?> callers && (isDue || (callers instanceof FutureTask && callers.isDone()))) {
            completer = null;
            awaitBriefly(callers);
        } else if (future instanceof CompletableFuture<?> plain && plain.getClass() == CompletableFuture.class) {
            if (plain.isDone()) {
                plain.whenComplete(this::complete);
            }
        } else if (future instanceof CompletableFuture<?> subclass) {
            CompletableFuture<?> release = new CompletableFuture<>();
            CompletableFuture<Object> copy = copyOf(subclass, release);
            if (copy.isDone()) {
                copy.whenComplete(this::completeFromCopy);
            }
            release.complete(null);
        }
        if (end.isDone()) {
            reportTo(outcome);
        }
    }

    private void awaitBriefly(Future<?> callers) {
        try {
            complete(callers.get(LONGEST_HANDOVER_MILLIS, TimeUnit.MILLISECONDS), null);
        } catch (ExecutionException e) {
            complete(null, new CompletionException(e.getCause()));
        } catch (CancellationException e) {
            complete(null, e);
        } catch (TimeoutException stillRunning) {
            // The outcome stays pending.
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** With two futures, {@code anyOf} calls none of their methods, so no override runs. */
    private static CompletableFuture<Object> copyOf(CompletableFuture<?> subclass, CompletableFuture<?> release) {
        return CompletableFuture.anyOf(subclass, release);
    }

    private void completeFromCopy(@Nullable Object value, @Nullable Throwable error) {
        complete(
                value,
                error != null && error.getCause() instanceof CancellationException cancelled ? cancelled : error);
    }

    private void complete(@Nullable Object value, @Nullable Throwable error) {
        ReentryGuard.run(() -> {
            if (error == null) {
                end.complete(value);
            } else {
                end.completeExceptionally(error);
            }
        });
    }

    private static Throwable unwrapped(Throwable error) {
        return error instanceof CompletionException && error.getCause() != null ? error.getCause() : error;
    }
}
