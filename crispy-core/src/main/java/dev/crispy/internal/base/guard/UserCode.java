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

    public static boolean areEqual(Object wanted, Object actual) {
        return (wanted instanceof String || wanted instanceof Integer || wanted instanceof Long)
                ? wanted.equals(actual)
                : call(() -> wanted.equals(actual));
    }
}
