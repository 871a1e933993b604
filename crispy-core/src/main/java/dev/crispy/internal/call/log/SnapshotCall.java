package dev.crispy.internal.call.log;

import dev.crispy.internal.argument.snapshot.Snapshot;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.jvm.type.Signature;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An entry that keeps its arguments as they were at the call, and prints its result as it was returned. */
public final class SnapshotCall extends Call {
    private final Snapshot snapshot;
    private final Predicate<Object> isKept;
    private @Nullable Object @Nullable [] copies;
    private @Nullable Snapshot ofResult;

    public SnapshotCall(
            Signature signature,
            @Nullable Object receiver,
            @Nullable Object[] arguments,
            @Nullable Call parent,
            int sequence,
            Predicate<Object> isKept) {
        super(signature, receiver, arguments, parent, sequence);
        this.snapshot = new Snapshot(arguments, isKept);
        this.isKept = isKept;
    }

    @Override
    public @Nullable Object[] parameters(ArgumentView view) {
        return view == ArgumentView.COPY ? copies() : snapshot.as(view);
    }

    @Override
    public boolean isSnapshot() {
        return true;
    }

    @Override
    Snapshot snapshotOf(Object value) {
        return new Snapshot(new Object[] {value}, isKept);
    }

    @Override
    void finish(@Nullable Object outcome, boolean threw) {
        ofResult = outcome == null || threw || outcome instanceof FollowedResult ? null : snapshotOf(outcome);
        super.finish(outcome, threw);
    }

    @Override
    @Nullable
    Object resultAsItWas() {
        return ofResult == null ? result() : ofResult.firstAsItWas();
    }

    private synchronized @Nullable Object[] copies() {
        if (copies == null) {
            copies = snapshot.as(ArgumentView.COPY);
        }
        return copies;
    }
}
