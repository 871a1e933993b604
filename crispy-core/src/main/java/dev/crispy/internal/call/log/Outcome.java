package dev.crispy.internal.call.log;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.argument.snapshot.Snapshot;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.base.value.Warnings;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One subscription to the publisher that a call returned, or the completion of its future. */
public final class Outcome extends Call {
    /** The most elements of a {@code Flux} that are kept. */
    public static final int MOST_ELEMENTS = 10_000;

    /** More elements than this never fit in a message. */
    private static final int MOST_SNAPSHOTS = 100;

    private final Call origin;
    private final boolean isOfFlux;

    /** What a publisher has emitted. The JVM takes it back before the application runs out of memory. */
    private final SoftReference<List<Object>> elements = new SoftReference<>(new ArrayList<>());

    /**
     * Checks whether the future is done. A thread that joins a future can wake before the future's callbacks have run,
     * so readers cannot rely on the callback alone.
     */
    private final Consumer<Outcome> refresh;

    /** The first values as they were; null unless the spy takes snapshots. */
    private final @Nullable SoftReference<List<Snapshot>> snapshots;

    private long count;
    private boolean isCancelled;

    public Outcome(Call origin, CallLog log, int sequence, boolean isOfFlux, Consumer<Outcome> refresh) {
        super(origin.signature(), null, new Object[0], origin.outer(), sequence);
        this.origin = origin;
        this.isOfFlux = isOfFlux;
        this.refresh = refresh;
        this.snapshots = origin.isSnapshot() ? new SoftReference<>(new ArrayList<>()) : null;
        belongTo(log);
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

    @Override
    public @Nullable Object receiver() {
        return origin.receiver();
    }

    public synchronized void emitted(Object element) {
        List<Object> kept = super.isFinished() || count++ >= MOST_ELEMENTS ? null : elements.get();
        if (kept != null) {
            kept.add(element);
            remember(element);
        }
    }

    /** Records a future's value, or the error. Later ends are ignored, such as a cancellation after the last element. */
    public synchronized void end(@Nullable Object valueOrError, boolean hasFailed) {
        if (!super.isFinished()) {
            if (valueOrError != null && !hasFailed) {
                remember(valueOrError);
            }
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
        List<Object> emitted = keptElements();
        if (emitted == null) {
            throw new CrispyException(
                    "Cannot read the result of " + this
                            + ": memory ran short, so Crispy let go of what it emitted. Collect that in the test, or raise -Xmx.");
        }
        if (count() > MOST_ELEMENTS) {
            Warnings.log("The result of " + this + " has only the first " + MOST_ELEMENTS + " of its " + count()
                    + " elements.");
        }
        return valueOf(emitted);
    }

    @Override
    public Optional<Throwable> thrown() {
        return isFinished() ? super.thrown() : Optional.empty();
    }

    @Override
    public boolean wasCancelled() {
        return isFinished() && isCancelled;
    }

    /** Whether the value, or the first element, has state that can be changed. */
    public boolean mayHaveChanged() {
        List<Object> emitted = Objects.requireNonNullElse(keptElements(), List.of());
        return Snapshot.canChange(emitted.isEmpty() ? super.result() : emitted.get(0));
    }

    /** How it ended, in words. */
    public String describe() {
        String end = !isFinished()
                ? "pending"
                : wasCancelled()
                        ? "cancelled"
                        : thrown().map(error -> "failed with " + ValueText.of(error))
                                .orElse("");
        List<Object> emitted = keptElements();
        String value = emitted == null ? "(no longer kept)" : ValueText.of(asItWas(emitted));
        if (!isOfFlux) {
            return !end.isEmpty()
                    ? end
                    : count() == 0 && super.result() == null ? "completed empty" : "completed with " + value;
        }
        String start = "emitted " + (count() > MOST_ELEMENTS || emitted == null ? count() + " elements, " : "") + value;
        return end.isEmpty() ? start : count() == 0 ? end : start + ", then " + end;
    }

    private void remember(Object value) {
        List<Snapshot> kept = snapshots == null ? null : snapshots.get();
        if (kept != null && kept.size() < MOST_SNAPSHOTS) {
            kept.add(ReentryGuard.call(() -> Objects.requireNonNull(origin.snapshotOf(value))));
        }
    }

    private @Nullable Object asItWas(List<Object> emitted) {
        List<Snapshot> kept = keptSnapshots();
        return kept.isEmpty()
                ? valueOf(emitted)
                : isOfFlux
                        ? kept.stream().map(Snapshot::firstAsItWas).toList()
                        : kept.get(0).firstAsItWas();
    }

    private synchronized List<Snapshot> keptSnapshots() {
        List<Snapshot> kept = snapshots == null ? null : snapshots.get();
        return kept == null ? List.of() : List.copyOf(kept);
    }

    private synchronized long count() {
        return count;
    }

    /** Null if they are gone. */
    private synchronized @Nullable List<Object> keptElements() {
        List<Object> kept = count == 0 ? List.of() : elements.get();
        return kept == null ? null : ReentryGuard.call(() -> List.copyOf(kept));
    }

    private @Nullable Object valueOf(List<Object> emitted) {
        return isOfFlux ? emitted : emitted.isEmpty() ? super.result() : emitted.get(0);
    }
}
