package dev.crispy.internal.base.guard;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Runs a user's code, such as an {@code equals} or a condition, from inside Crispy. The user's stubs answer its calls
 * as they would in the test, but the calls are not logged.
 */
public final class UserCode {
    private UserCode() {}

    public static <T extends @Nullable Object> T call(Supplier<T> code) {
        return ReentryGuard.at(ReentryGuard.USER_CODE, code);
    }

    /** Runs the value's {@code toString} for one of Crispy's messages. */
    public static String textOf(Object value) {
        ReentryGuard guard = ReentryGuard.ofThisThread();
        boolean before = guard.isPrinting;
        try {
            guard.isPrinting = true;
            return String.valueOf(call(value::toString));
        } finally {
            guard.isPrinting = before;
        }
    }

    /** Whether a {@code toString} that is running now was called for one of Crispy's messages. */
    public static boolean isPrinting() {
        return ReentryGuard.ofThisThread().isPrinting;
    }

    /** Throws what a user's code has thrown as it is, even if that is checked. Write {@code throw rethrow(thrown)}. */
    @SuppressWarnings("unchecked")
    public static <T extends Throwable> RuntimeException rethrow(Throwable thrown) throws T {
        throw (T) thrown;
    }

    public static boolean areEqual(Object wanted, Object actual) {
        return (wanted instanceof String || wanted instanceof Integer || wanted instanceof Long)
                ? wanted.equals(actual)
                : call(() -> wanted.equals(actual));
    }
}
