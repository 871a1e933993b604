package dev.crispy.internal.value;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Tells a thread's spies whether the running code is the application's or Crispy's own. */
public final class Silence {
    /** How much of a call the spies ignore. */
    public enum Level {
        /** The application is running. */
        NONE,
        /** Crispy is running a user's lambda: stubs answer, but nothing is logged. */
        UNLOGGED,
        /** Crispy itself is running. */
        TOTAL
    }

    private static final ThreadLocal<Silence> OF_THREAD = new ThreadLocal<>();

    private static final Level[] LEVELS = Level.values();

    /** A number, because storing a reference costs a barrier of the garbage collector, four times a call. */
    private int level;

    private Silence() {}

    public static Silence ofThisThread() {
        Silence silence = OF_THREAD.get();
        if (silence == null) {
            silence = new Silence();
            OF_THREAD.set(silence);
        }
        return silence;
    }

    /** Does Crispy's own work, unseen by any spy. */
    public static <T extends @Nullable Object> T call(Supplier<T> work) {
        Silence silence = ofThisThread();
        Level before = silence.set(Level.TOTAL);
        try {
            return work.get();
        } finally {
            silence.set(before);
        }
    }

    public static void run(Runnable work) {
        Silence silence = ofThisThread();
        Level before = silence.set(Level.TOTAL);
        try {
            work.run();
        } finally {
            silence.set(before);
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
