package dev.crispy.internal.call.async;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.call.log.Outcome;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.Exceptions;

/** The log entries of one subscription: one for each spy that follows it, and none if Crispy itself has caused it. */
record SubscriptionEntries(List<Outcome> outcomes) {
    /** A subscription by a matcher or a condition is not the application's, so it gets no entry. */
    static SubscriptionEntries open(Supplier<List<Outcome>> opener) {
        return new SubscriptionEntries(
                ReentryGuard.ofThisThread().level == ReentryGuard.APPLICATION ? ReentryGuard.call(opener) : List.of());
    }

    void emitted(Object element) {
        toEach(outcome -> outcome.emitted(element));
    }

    void completed() {
        toEach(outcome -> outcome.end(null, false));
    }

    void failed(Throwable error) {
        toEach(outcome -> outcome.end(Exceptions.unwrap(error), true));
    }

    void cancelled() {
        toEach(Outcome::cancel);
    }

    /** Logs a shortcut that takes a publisher's only value without a subscriber. */
    @Nullable
    Object taking(Callable<?> shortcut) {
        Object value;
        try {
            value = shortcut.call();
        } catch (Throwable error) {
            failed(error);
            throw UserCode.rethrow(error);
        }
        if (value != null) {
            emitted(value);
        }
        completed();
        return value;
    }

    private void toEach(Consumer<Outcome> action) {
        ReentryGuard.run(() -> outcomes.forEach(action));
    }
}
