package dev.crispy.internal.guard;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells a thread's spies whether the running code is the application's or Crispy's own. */
public final class ReentryGuard {
    /** How much of a call the spies ignore. */
    public enum Level {
        /** The application is running. */
        NONE,
        /** Crispy is running a user's lambda: stubs answer, but nothing is logged. */
        UNLOGGED,
        /** Crispy itself is running. */
        TOTAL
    }

    private static final ThreadLocal<ReentryGuard> OF_THREAD = new ThreadLocal<>();

    private static final Level[] LEVELS = Level.values();

    /** A number, because storing a reference costs a barrier of the garbage collector, four times a call. */
    private int level;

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
        ReentryGuard guard = ofThisThread();
        Level before = guard.set(Level.TOTAL);
        try {
            return work.get();
        } finally {
            guard.set(before);
        }
    }

    public static void run(Runnable work) {
        ReentryGuard guard = ofThisThread();
        Level before = guard.set(Level.TOTAL);
        try {
            work.run();
        } finally {
            guard.set(before);
        }
    }

    public Level level() {
        return LEVELS[level];
    }

    /** Returns the level to restore afterwards. */
    @SuppressWarnings("EnumOrdinal")
    public Level set(Level next) {
        Level before = level();
        level = next.ordinal();
        return before;
    }
}
