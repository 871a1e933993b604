package dev.crispy.internal.base.guard;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Records whose code a thread is running, so that spies ignore the calls that Crispy itself makes. Without it, a spy on
 * {@code ArrayList} would log Crispy's own use of lists, and recurse.
 *
 * <p>The public API, the test hooks and the sources of calls enter the guard. It is left again for a user's code: by
 * {@link UserCode} for a condition or an {@code equals}, and by a stub for an answer or the real method.
 */
public final class ReentryGuard {
    /** The application is running: calls are logged and stubbed. */
    public static final int APPLICATION = 0;

    /** Crispy is running a user's code: stubs answer, but nothing is logged. */
    public static final int USER_CODE = 1;

    /** Crispy itself is running, and every spy ignores the thread. */
    public static final int CRISPY = 2;

    private static final ThreadLocal<ReentryGuard> OF_THREAD = new ThreadLocal<>();

    /**
     * One of the three constants. Callers assign the field directly, because a {@code finally} block that called a
     * setter could itself fail with a {@code StackOverflowError}.
     */
    public int level;

    /** True while {@link UserCode#textOf} runs on this thread. */
    boolean isPrinting;

    private ReentryGuard() {}

    public static ReentryGuard ofThisThread() {
        ReentryGuard guard = OF_THREAD.get();
        if (guard == null) {
            guard = new ReentryGuard();
            OF_THREAD.set(guard);
        }
        return guard;
    }

    /** Does Crispy's own work, unseen by any spy. */
    public static <T extends @Nullable Object> T call(Supplier<T> work) {
        return at(CRISPY, work);
    }

    public static void run(Runnable work) {
        ReentryGuard guard = ofThisThread();
        int before = guard.level;
        try {
            guard.level = CRISPY;
            work.run();
        } finally {
            guard.level = before;
        }
    }

    static <T extends @Nullable Object> T at(int level, Supplier<T> work) {
        ReentryGuard guard = ofThisThread();
        int before = guard.level;
        try {
            guard.level = level;
            return work.get();
        } finally {
            guard.level = before;
        }
    }
}
