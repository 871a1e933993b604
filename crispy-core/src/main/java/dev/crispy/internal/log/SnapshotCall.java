package dev.crispy.internal.log;

import dev.crispy.internal.type.Signature;
import dev.crispy.internal.type.Types;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** An entry that keeps its arguments as they were at the call. */
public final class SnapshotCall extends Call {
    private final @Nullable Object[] compared;

    public SnapshotCall(
            Signature signature,
            @Nullable Object receiver,
            @Nullable Object[] arguments,
            @Nullable Call parent,
            int sequence,
            Predicate<Object> isSpied) {
        super(signature, receiver, new Snapshot(isSpied).copyEach(arguments), parent, sequence);
        // An object without equals matches only itself, so matching needs the original and not the copy.
        this.compared = new Snapshot(isSpied.or(value -> Types.lacksEquals(value.getClass()))).copyEach(arguments);
    }

    @Override
    public @Nullable Object[] comparedArguments() {
        return compared;
    }

    @Override
    public boolean isSnapshot() {
        return true;
    }
}
