package dev.crispy.internal.call.stub;

/** Lets code that takes and gives values as the JVM has them be called with values as they are written. */
public interface Dialect {
    Dialect JAVA = code -> code;

    /** For a call whose result goes straight to the caller, and so may come later. */
    Original passing(Original code);

    /** For a call whose result an answer is to see. */
    default Original awaiting(Original code) {
        return passing(code);
    }
}
