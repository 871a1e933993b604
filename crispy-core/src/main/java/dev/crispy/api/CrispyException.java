package dev.crispy.api;

import org.jspecify.annotations.Nullable;

/** Crispy was asked for something that it cannot do. A failed check is an {@link AssertionError} instead. */
public class CrispyException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    /**
     * Makes a refusal.
     *
     * @param message what could not be done, why, and the way out
     */
    public CrispyException(String message) {
        super(message);
    }

    /**
     * Makes a refusal that has a cause.
     *
     * @param message what could not be done, why, and the way out
     * @param cause the underlying error
     */
    public CrispyException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
