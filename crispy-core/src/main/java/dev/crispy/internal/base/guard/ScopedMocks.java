package dev.crispy.internal.base.guard;

import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Keeps Crispy's own work away from Mockito's static and construction mocks. Those hold only on the thread that made them,
 * and may stand for any class that Crispy needs, such as {@code FileInputStream}.
 */
public final class ScopedMocks {
    private static final ThreadLocal<Boolean> WERE_MADE = new ThreadLocal<>();

    private ScopedMocks() {}

    /** Notes that this thread makes such a mock. */
    public static void expect() {
        WERE_MADE.set(true);
    }

    /** Does the work on a new thread if this one may have such mocks. Inside a static initializer, that could deadlock. */
    public static <T extends @Nullable Object> T avoiding(Supplier<T> work) {
        if (WERE_MADE.get() == null
                || StackWalker.getInstance()
                        .walk(frames ->
                                frames.anyMatch(frame -> frame.getMethodName().equals("<clinit>")))) {
            return work.get();
        }
        try {
            return CompletableFuture.supplyAsync(
                            () -> ReentryGuard.call(work), task -> new Thread(task, "crispy-unmocked").start())
                    .join();
        } catch (CompletionException e) {
            throw UserCode.rethrow(Objects.requireNonNull(e.getCause()));
        }
    }
}
