package dev.crispy.internal.world;

import dev.crispy.internal.log.CallLog;
import org.jspecify.annotations.Nullable;

/** Something that a world keeps until it is reset: a log, a stub, an expectation, a replaced constant. */
public interface WorldResource {
    /** Takes it out of force. */
    void undo();

    /** Throws if it fails the test. */
    default void verify() {}

    default @Nullable CallLog log() {
        return null;
    }
}
