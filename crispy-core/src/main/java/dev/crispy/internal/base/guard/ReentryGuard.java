package dev.crispy.internal.base.guard;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Tells a thread's spies whose code is running. It is entered at the doors, which are the API and the sources of
 * calls, and left only through {@link UserCode}. The code between need not know of it.
 */
public final class ReentryGuard {
    /** The application is running: calls are logged and stubbed. */
    public static final int APPLICATION = 0;

    /** Crispy is running a user's code: stubs answer, but nothing is logged. */
    public static final int USER_CODE = 1;

    /** Crispy itself is running, and every spy ignores the thread. */
    public static final int CRISPY = 2;

    private static final ThreadLocal<ReentryGuard> OF_THREAD = new ThreadLocal<>();

    /** Written directly, because a {@code finally} that calls a method may itself overflow the stack. */
    public int level;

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
