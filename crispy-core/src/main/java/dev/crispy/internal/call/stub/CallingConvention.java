package dev.crispy.internal.call.stub;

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
}
