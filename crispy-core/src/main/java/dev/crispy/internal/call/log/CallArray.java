package dev.crispy.internal.call.log;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * An array that only grows. A writer takes the first free place without a lock, so there is never a gap. The collector
 * can copy its chunks side by side, which it cannot do with the links of a list.
 */
final class CallArray {
    private static final int CHUNK = 1_024;

    /** Most logs stay this short. */
    private static final int FIRST_CHUNK = 8;

    private final int limit;
    private volatile AtomicReferenceArray<@Nullable Call>[] chunks = chunksOf(new AtomicReferenceArray<>(FIRST_CHUNK));

    /** All places before this one are taken. Racing writers may set it back, which only costs a short search. */
    private int taken;

    CallArray(int limit) {
        this.limit = limit;
    }

    /** At most {@link #size()}, and quicker. */
    int roughSize() {
        return taken;
    }

    int size() {
        int size = taken;
        while (at(size) != null) {
            size++;
        }
        return size;
    }

    /** False if it is full. */
    boolean add(Call call) {
        for (int index = taken; index < limit; index++) {
            AtomicReferenceArray<@Nullable Call>[] all = chunks;
            call.index = index;
            if ((chunkOf(index) < all.length ? all : grow(all))
                    [chunkOf(index)].compareAndSet(placeOf(index), null, call)) {
                taken = index + 1;
                return true;
            }
        }
        return false;
    }

    /** A view of the places that are taken now. They never change, so nothing is copied. */
    List<Call> from(int start) {
        return new Range(start, Math.max(0, size() - start));
    }

    private @Nullable Call at(int index) {
        AtomicReferenceArray<@Nullable Call>[] all = chunks;
        return chunkOf(index) < all.length ? all[chunkOf(index)].get(placeOf(index)) : null;
    }

    private synchronized AtomicReferenceArray<@Nullable Call>[] grow(AtomicReferenceArray<@Nullable Call>[] full) {
        if (chunks.length == full.length) {
            AtomicReferenceArray<@Nullable Call>[] more = Arrays.copyOf(full, full.length + 1);
            more[full.length] = new AtomicReferenceArray<>(CHUNK);
            chunks = more;
        }
        return chunks;
    }

    private static int chunkOf(int index) {
        return index < FIRST_CHUNK ? 0 : (index - FIRST_CHUNK) / CHUNK + 1;
    }

    private static int placeOf(int index) {
        return index < FIRST_CHUNK ? index : (index - FIRST_CHUNK) % CHUNK;
    }

    @SafeVarargs
    @SuppressWarnings("varargs")
    private static AtomicReferenceArray<@Nullable Call>[] chunksOf(AtomicReferenceArray<@Nullable Call>... chunks) {
        return chunks;
    }

    private final class Range extends AbstractList<Call> implements RandomAccess {
        private final int start;
        private final int size;

        Range(int start, int size) {
            this.start = start;
            this.size = size;
        }

        @Override
        public Call get(int index) {
            return Objects.requireNonNull(at(start + Objects.checkIndex(index, size)));
        }

        @Override
        public int size() {
            return size;
        }
    }
}
