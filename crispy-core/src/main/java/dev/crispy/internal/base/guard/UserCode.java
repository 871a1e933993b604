package dev.crispy.internal.base.guard;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Leaves the guard to run a user's code, which then sees the user's stubs as it would in the test. Its calls are not logged. */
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
