package dev.crispy.internal.call.world;

import dev.crispy.internal.call.log.CallLog;
import org.jspecify.annotations.Nullable;

/** Something that a world keeps until it is reset: a log, a stub, an expectation, a replaced constant. */
public interface WorldResource {
    /** Takes it out of force. */
    void undo();

    /** Throws if it fails the test. */
    default void verify() {}

    /** Whether it ends with its test even where that has no world. */
    default boolean endsWithItsTest() {
        return false;
    }

    /** Where it was declared, if it is a check that has not been judged since; otherwise null. */
    default @Nullable String uncheckedDeclaration() {
        return null;
    }

    default @Nullable CallLog log() {
        return null;
    }
}
