package dev.crispy.internal.jvm.type;

import dev.crispy.api.CrispyException;
import org.jspecify.annotations.Nullable;

/** Checks what a user passed in. */
public final class Require {
    private Require() {}

    public static <T> T notNull(@Nullable T value, String what) {
        if (value == null) {
            throw new CrispyException("Cannot use null as " + what + ". Pass a value; a field may not be set yet.");
        }
        return value;
    }
}
