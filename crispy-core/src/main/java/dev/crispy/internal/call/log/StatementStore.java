package dev.crispy.internal.call.log;

import dev.crispy.api.CrispyException;
import java.lang.ref.SoftReference;
import java.util.AbstractList;
import java.util.List;

/**
 * Keeps the values of one log's statements until memory runs short. They are kept in chunks, since a soft reference for each
 * statement would take more room than most values.
 */
final class BoundValues {
    private static final int CHUNK = 64;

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
