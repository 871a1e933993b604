package dev.crispy.internal.call.async;

import java.util.Queue;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import reactor.core.CoreSubscriber;
import reactor.core.Fuseable;
import reactor.core.Scannable;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Operators;
import reactor.util.context.Context;

/**
 * Logs the signals of one subscription, and passes them on. Unlike {@code doOnNext} it also passes on Reactor's fusion,
 * where the subscriber polls for elements, because that decides on which thread a source runs.
 */
final class WatchingSubscriber
        implements Fuseable.ConditionalSubscriber<Object>, Fuseable.QueueSubscription<Object>, Scannable {
    private final CoreSubscriber<Object> actual;
    private final SubscriptionEntries entries;
    private final Object source;
    private Subscription upstream = Operators.emptySubscription();
    private volatile int fusion = Fuseable.NONE;

    /** True once no more elements will enter the fused queue, so that an empty queue is the end. */
    private volatile boolean isSourceDone;

    WatchingSubscriber(Object source, CoreSubscriber<Object> actual, SubscriptionEntries entries) {
        this.source = source;
        this.actual = actual;
        this.entries = entries;
    }

    @Override
    public void onSubscribe(Subscription subscription) {
        upstream = subscription;
        actual.onSubscribe(this);
    }

    @Override
    public void onNext(Object element) {
        emitted(element);
        actual.onNext(element);
    }

    @Override
    public boolean tryOnNext(Object element) {
        emitted(element);
        if (actual instanceof Fuseable.ConditionalSubscriber<Object> conditional) {
            return conditional.tryOnNext(element);
        }
        actual.onNext(element);
        return true;
    }

    @Override
    public void onError(Throwable error) {
        entries.failed(error);
        actual.onError(error);
    }

    @Override
    public void onComplete() {
        isSourceDone = true;
        if (fusion == Fuseable.NONE) {
            entries.completed();
        }
        actual.onComplete();
    }

    @Override
    public Context currentContext() {
        return actual.currentContext();
    }

    @Override
    public void request(long count) {
        upstream.request(count);
    }

    @Override
    public void cancel() {
        entries.cancelled();
        upstream.cancel();
    }

    @Override
    public int requestFusion(int wanted) {
        fusion = source instanceof Fuseable && upstream instanceof Fuseable.QueueSubscription<?> queue
                ? queue.requestFusion(wanted)
                : Fuseable.NONE;
        isSourceDone |= fusion == Fuseable.SYNC;
        return fusion;
    }

    @Override
    public @Nullable Object poll() {
        boolean wasDone = isSourceDone;
        Object element;
        try {
            element = queue().poll();
        } catch (Throwable error) {
            entries.failed(error);
            throw error;
        }
        if (element != null) {
            record(element);
        } else if (wasDone) {
            entries.completed();
        }
        return element;
    }

    @Override
    public boolean isEmpty() {
        boolean wasDone = isSourceDone;
        boolean isEmpty = fusion == Fuseable.NONE || queue().isEmpty();
        if (isEmpty && wasDone) {
            entries.completed();
        }
        return isEmpty;
    }

    @Override
    public int size() {
        return fusion == Fuseable.NONE ? 0 : queue().size();
    }

    @Override
    public void clear() {
        if (fusion != Fuseable.NONE) {
            queue().clear();
        }
    }

    @Override
    @SuppressWarnings("rawtypes")
    public @Nullable Object scanUnsafe(Attr key) {
        return key == Attr.PARENT
                ? upstream
                : key == Attr.ACTUAL ? actual : key == Attr.RUN_STYLE ? Attr.RunStyle.SYNC : null;
    }

    /** With fusion, {@code onNext} only says that there is something to poll. */
    private void emitted(Object element) {
        if (fusion == Fuseable.NONE) {
            record(element);
        }
    }

    /** A {@code Mono} ends with its value, since its subscriber often cancels before {@code onComplete}. */
    private void record(Object element) {
        entries.emitted(element);
        if (source instanceof Mono) {
            entries.completed();
        }
    }

    private Queue<?> queue() {
        return (Queue<?>) upstream;
    }
}
