package dev.crispy.internal.call.async;

import dev.crispy.internal.call.log.Outcome;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.MonoOperator;

/** A {@code Mono} that logs each subscription to another one. */
class WatchedMono extends MonoOperator<Object, Object> implements Fuseable {
    final Supplier<List<Outcome>> opener;

    WatchedMono(Mono<?> source, Supplier<List<Outcome>> opener) {
        super(source);
        this.opener = opener;
    }

    @Override
    public void subscribe(CoreSubscriber<Object> actual) {
        source.subscribe(new WatchingSubscriber(source, actual, SubscriptionEntries.open(opener)));
    }

    /** A {@code Callable} gives its value without blocking, which is allowed on any thread. */
    @Override
    public @Nullable Object block() {
        return source instanceof Callable ? SubscriptionEntries.open(opener).taking(source::block) : super.block();
    }

    @Override
    public @Nullable Object block(Duration timeout) {
        return source instanceof Callable
                ? SubscriptionEntries.open(opener).taking(() -> source.block(timeout))
                : super.block(timeout);
    }

    /**
     * Keeps the shortcuts by which Reactor takes a value without subscribing. It is never a {@code ScalarCallable}, whose
     * value Reactor takes while a chain is assembled: a dropped chain would count as run.
     */
    static final class OfCallable extends WatchedMono implements Callable<@Nullable Object> {
        OfCallable(Mono<?> source, Supplier<List<Outcome>> opener) {
            super(source, opener);
        }

        @Override
        public @Nullable Object call() {
            return SubscriptionEntries.open(opener).taking((Callable<?>) source);
        }
    }
}
