package dev.crispy.internal.call.log;

import dev.crispy.internal.argument.snapshot.Snapshot;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.jvm.type.Signature;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An entry that shows its arguments as they were at the call. */
public final class SnapshotCall extends Call {
    private final Snapshot snapshot;
    private @Nullable Object @Nullable [] copies;

    public SnapshotCall(
            Signature signature,
            @Nullable Object receiver,
            @Nullable Object[] arguments,
            @Nullable Call parent,
            int sequence,
            Predicate<Object> isKept) {
        super(signature, receiver, arguments, parent, sequence);
        this.snapshot = new Snapshot(arguments, isKept);
    }

    @Override
    public @Nullable Object[] parameters(ArgumentView view) {
        return view == ArgumentView.COPY ? copies() : snapshot.as(view);
    }

    @Override
    public boolean isSnapshot() {
        return true;
    }

    private synchronized @Nullable Object[] copies() {
        if (copies == null) {
            copies = snapshot.as(ArgumentView.COPY);
        }
        return copies;
    }
}
