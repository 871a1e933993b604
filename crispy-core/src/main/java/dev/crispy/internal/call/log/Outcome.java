package dev.crispy.internal.call.log;

import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One subscription to the publisher that a call returned, or the completion of its future. */
public final class Outcome extends Call {
    /** The most elements of a {@code Flux} that are kept. */
    public static final int MOST_ELEMENTS = 10_000;

    private final Call origin;

    /** The elements of a {@code Flux}; null for a {@code Mono} or a future. */
    private final @Nullable List<Object> elements;

    /**
     * Checks whether the future is done. A thread that joins a future can wake before the future's callbacks have run,
     * so readers cannot rely on the callback alone.
     */
    private final Consumer<Outcome> refresh;

    private long count;
    private boolean isCancelled;

    public Outcome(Call origin, CallLog log, int sequence, boolean hasElements, Consumer<Outcome> refresh) {
        super(
                origin.signature(),
                origin.receiver(),
                origin.parameters(ArgumentView.IDENTITY),
                origin.outer(),
                sequence);
        this.origin = origin;
        belongTo(log);
        this.elements = hasElements ? new ArrayList<>() : null;
        this.refresh = refresh;
        calledFrom(origin.caller().orElse(null));
        if (origin.wasStubbed()) {
            markStubbed();
        }
        arrived();
    }

    @Override
    public Call origin() {
        return origin;
    }

    public synchronized void emitted(Object element) {
        if (elements != null && !super.isFinished() && count++ < MOST_ELEMENTS) {
            elements.add(element);
        }
    }

    /**
     * Records the value or the error. Later ends are ignored, since a {@code Mono} is often cancelled after it has
     * emitted.
     */
    public synchronized void end(@Nullable Object valueOrError, boolean hasFailed) {
        if (!super.isFinished()) {
            log().finish(this, valueOrError, hasFailed);
        }
    }

    public synchronized void cancel() {
        isCancelled |= !super.isFinished();
        end(null, false);
    }

    @Override
    public @Nullable Object[] parameters(ArgumentView view) {
        return origin.parameters(view);
    }

    @Override
    public boolean isSnapshot() {
        return origin.isSnapshot();
    }

    @Override
    public void mark(int mark) {
        super.mark(mark);
        origin.mark(mark & COVERED);
    }

    @Override
    public boolean isFinished() {
        if (!super.isFinished()) {
            ReentryGuard.run(() -> refresh.accept(this));
        }
        return super.isFinished();
    }

    @Override
    public @Nullable Object result() {
        if (!isFinished()) {
            return null;
        }
        if (count() > MOST_ELEMENTS) {
            System.getLogger("dev.crispy")
                    .log(
                            System.Logger.Level.WARNING,
                            "The result of " + this + " has only the first " + MOST_ELEMENTS + " of its " + count()
                                    + " elements.");
        }
        return value();
    }

    @Override
    public Optional<Throwable> thrown() {
        return isFinished() ? super.thrown() : Optional.empty();
    }

    @Override
    public boolean wasCancelled() {
        return isFinished() && isCancelled;
    }

    /** How it ended, in words. */
    public String describe() {
        String end = !isFinished()
                ? "pending"
                : wasCancelled()
                        ? "cancelled"
                        : thrown().map(error -> "failed with " + ValueText.of(error))
                                .orElse("");
        Object value = value();
        if (elements == null) {
            return !end.isEmpty() ? end : value == null ? "completed empty" : "completed with " + ValueText.of(value);
        }
        String emitted = "emitted " + (count() > MOST_ELEMENTS ? count() + " elements, " : "") + ValueText.of(value);
        return end.isEmpty() ? emitted : count() == 0 ? end : emitted + ", then " + end;
    }

    private synchronized long count() {
        return count;
    }

    private synchronized @Nullable Object value() {
        return elements == null ? super.result() : ReentryGuard.call(() -> List.copyOf(elements));
    }
}
