package dev.crispy.internal.call.async;

import dev.crispy.internal.call.log.Outcome;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Publisher;
import reactor.core.Fuseable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;

/** The way to all code that uses Reactor. It is loaded only for a result that is one of Reactor's types. */
public final class Publishers {
    private Publishers() {}

    public static boolean isMono(Object publisher) {
        return publisher instanceof Mono;
    }

    /**
     * Wraps the publisher to record how each subscription ends. Demand, cancellation, context and threads stay as they were.
     *
     * @param opener gives the entries for a new subscription
     */
    public static Object watch(Object publisher, Supplier<List<Outcome>> opener) {
        if (publisher instanceof Mono<?> mono) {
            return keepsShortcut(mono) ? new WatchedMono.OfCallable(mono, opener) : new WatchedMono(mono, opener);
        }
        Flux<?> flux = Flux.from((Publisher<?>) publisher);
        return keepsShortcut(flux) ? new WatchedFlux.OfCallable(flux, opener) : new WatchedFlux(flux, opener);
    }

    /**
     * Whether the wrapper may be a {@code Callable}, as the publisher is. Reactor treats two constants unlike any other
     * {@code Callable}: {@code last()} fails for an empty one, and {@code sort()} leaves a checked error unwrapped.
     */
    private static boolean keepsShortcut(Publisher<?> publisher) {
        if (!(publisher instanceof Fuseable.ScalarCallable<?> constant)) {
            return publisher instanceof Callable;
        }
        try {
            return constant.call() != null;
        } catch (Exception error) {
            return error instanceof RuntimeException || publisher instanceof Mono;
        }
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

    /** Answers the first subscription with one publisher, and each later one with what the function makes of its number. */
    public static Object inTurn(Object first, IntFunction<Object> later, boolean isMono) {
        AtomicInteger subscriptions = new AtomicInteger();
        Supplier<Publisher<?>> next = () -> {
            int retry = subscriptions.getAndIncrement();
            return (Publisher<?>) (retry == 0 ? first : later.apply(retry));
        };
        return isMono ? Mono.defer(() -> Mono.from(next.get())) : Flux.defer(() -> Flux.from(next.get()));
    }

    static boolean isSink(Object publisher) {
        return publisher instanceof Sinks.Empty || publisher instanceof Sinks.Many;
    }

    static Object emitting(List<?> values, boolean isMono) {
        return isMono ? Mono.justOrEmpty(values.stream().findFirst()) : Flux.fromIterable(values);
    }

    static Object failing(Throwable error, boolean isMono) {
        return isMono ? Mono.error(error) : Flux.error(error);
    }
}
