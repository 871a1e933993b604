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
