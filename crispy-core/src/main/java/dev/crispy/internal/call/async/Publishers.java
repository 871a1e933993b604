package dev.crispy.internal.call.async;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.log.Outcome;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** The only class that uses Reactor. It is loaded only for a method that returns one of Reactor's types. */
public final class Publishers {
    private Publishers() {}

    public static boolean isMono(Object publisher) {
        return publisher instanceof Mono;
    }

    /**
     * Wraps the publisher to record how each subscription ends. It adds only side effects, so demand, cancellation,
     * context and threads stay as they were.
     *
     * @param subscribed gives the entries for a new subscription
     */
    public static Object watch(Object publisher, Supplier<List<Outcome>> subscribed) {
        if (publisher instanceof Mono<?> mono) {
            return Mono.defer(() -> {
                Consumer<Consumer<Outcome>> entries = toEach(subscribed);
                return mono.doOnSuccess(value -> entries.accept(each -> each.end(value, false)))
                        .doOnError(error -> entries.accept(each -> each.end(error, true)))
                        .doOnCancel(() -> entries.accept(Outcome::cancel));
            });
        }
        return Flux.defer(() -> {
            Consumer<Consumer<Outcome>> entries = toEach(subscribed);
            return Flux.from((Publisher<?>) publisher)
                    .doOnNext(element -> entries.accept(each -> each.emitted(element)))
                    .doOnComplete(() -> entries.accept(each -> each.end(null, false)))
                    .doOnError(error -> entries.accept(each -> each.end(error, true)))
                    .doOnCancel(() -> entries.accept(Outcome::cancel));
        });
    }

    /**
     * Wraps the {@code Mono} to pass its value or its error to the listener. The second argument is true for an error.
     */
    public static Object onEnd(Object mono, BiConsumer<@Nullable Object, Boolean> listener) {
        return ((Mono<?>) mono)
                .doOnSuccess(value -> listener.accept(value, false))
                .doOnError(error -> listener.accept(error, true))
                .doOnCancel(() -> listener.accept(new CancellationException(), true));
    }

    static Object emitting(List<?> values, boolean isMono) {
        return isMono ? Mono.justOrEmpty(values.stream().findFirst()) : Flux.fromIterable(values);
    }

    static Object failing(Throwable error, boolean isMono) {
        return isMono ? Mono.error(error) : Flux.error(error);
    }

    private static Consumer<Consumer<Outcome>> toEach(Supplier<List<Outcome>> subscribed) {
        List<Outcome> entries = ReentryGuard.call(subscribed);
        return action -> ReentryGuard.run(() -> entries.forEach(action));
    }
}
