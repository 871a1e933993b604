package dev.crispy.internal.call.world;

import dev.crispy.internal.call.log.CallLog;
import org.jspecify.annotations.Nullable;

/** Something that a world keeps until it is reset: a log, a stub, an expectation, a replaced constant. */
public interface WorldResource {
    /** Undoes its effect. */
    void undo();

    /** Throws if it fails the test. */
    default void verify() {}

    /** True if it must be undone after a test that has no world of its own. See {@link UnhookedNode}. */
    default boolean endsWithItsTest() {
        return false;
    }

    /** Where it was declared, if it is an expectation that has not been verified; otherwise null. */
    default @Nullable String uncheckedDeclaration() {
        return null;
    }

    /** Throws if calls are missing from its log. */
    default void requireComplete() {}

    default @Nullable CallLog log() {
        return null;
    }
}
