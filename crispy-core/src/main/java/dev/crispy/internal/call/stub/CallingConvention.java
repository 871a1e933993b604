package dev.crispy.internal.call.stub;

import org.jspecify.annotations.Nullable;

/**
 * Adapts a method whose compiled arguments and result differ from those in its source, as in Kotlin. Stubs always work
 * with the source's form.
 */
public interface CallingConvention {
    CallingConvention JAVA = code -> code;

    /** Adapts the code for a call whose result goes straight to the caller. A suspend function may suspend. */
    Original passing(Original code);

    /** Adapts the code for a call whose result an answer will read. A suspend function is waited for. */
    default Original awaiting(Original code) {
        return passing(code);
    }

    /** Runs a suspend block in the coroutine of the call, and waits for it. Only a suspend function has a coroutine. */
    default @Nullable Object awaitBlock(Original block, @Nullable Object[] values) throws Throwable {
        throw new IllegalStateException("The call is not in a coroutine.");
    }
}
