package dev.crispy.internal.call.log;

import dev.crispy.api.CrispyException;
import java.lang.ref.SoftReference;
import java.util.AbstractList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * What one log keeps for its statements besides their entries. Their values are kept until memory runs short, and in
 * chunks, since a soft reference for each statement would take more room than most values.
 */
public final class StatementStore {
    private static final int CHUNK = 64;
    private static final int ORIGINS_FOR_ONE_TEXT = 150;
    private static final int MOST_ORIGINS = 20_000;

    /** Takes the place of values that the JVM has reclaimed, so that only a question about them is refused. */
    static final List<Object> GONE = new AbstractList<>() {
        @Override
        public Object get(int index) {
            throw refusal();
        }

        @Override
        public int size() {
            throw refusal();
        }

        @Override
        public String toString() {
            return "(no longer kept)";
        }
    };

    private SoftReference<Object[]> latest = new SoftReference<>(null);
    private int taken;
    private final Map<String, Integer> originsByText = new HashMap<>();
    private int origins;

    StatementStore() {}

    /** Reading the stack takes longer than many a statement, so it is done only for the first ones with each text. */
    public synchronized boolean wantsOriginOf(String text) {
        if (origins == MOST_ORIGINS || originsByText.getOrDefault(text, 0) == ORIGINS_FOR_ONE_TEXT) {
            return false;
        }
        originsByText.merge(text, 1, Integer::sum);
        origins++;
        return true;
    }

    synchronized void wantOriginsAgain() {
        originsByText.clear();
    }

    synchronized void keep(Object values, StatementCall statement) {
        Object[] chunk = taken < CHUNK ? latest.get() : null;
        if (chunk == null) {
            chunk = new Object[CHUNK];
            latest = new SoftReference<>(chunk);
            taken = 0;
        }
        chunk[taken] = values;
        statement.keptAt(latest, taken++);
    }

    private static CrispyException refusal() {
        return new CrispyException(
                "Cannot read the values of this statement: memory ran short, so Crispy let go of them. Ask only about its text, or raise -Xmx.");
    }
}
