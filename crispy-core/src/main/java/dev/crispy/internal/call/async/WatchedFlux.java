package dev.crispy.internal.call.async;

import dev.crispy.internal.call.log.Outcome;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxOperator;

/** A {@code Flux} that logs each subscription to another one. */
class WatchedFlux extends FluxOperator<Object, Object> implements Fuseable {
    final Supplier<List<Outcome>> opener;

    WatchedFlux(Flux<?> source, Supplier<List<Outcome>> opener) {
        super(source);
        this.opener = opener;
    }

    @Override
    public void subscribe(CoreSubscriber<Object> actual) {
        source.subscribe(new WatchingSubscriber(source, actual, SubscriptionEntries.open(opener)));
    }

    /** As {@link WatchedMono.OfCallable}. */
    static final class OfCallable extends WatchedFlux implements Callable<@Nullable Object> {
        OfCallable(Flux<?> source, Supplier<List<Outcome>> opener) {
            super(source, opener);
        }

        @Override
        public @Nullable Object call() {
            return SubscriptionEntries.open(opener).taking((Callable<?>) source);
        }
    }
}
