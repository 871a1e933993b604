package dev.crispy.internal.call.log;

import java.util.AbstractList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * An append-only array of calls. A writer claims the first free slot without a lock, so there is never a gap. It is
 * made of chunks and not linked nodes, because the garbage collector can copy chunks in parallel.
 */
final class CallArray {
    private static final int CHUNK = 1_024;

    /** The first chunk is small, because most logs hold only a few calls. */
    private static final int FIRST_CHUNK = 8;

    private final int limit;
    private volatile AtomicReferenceArray<@Nullable Call>[] chunks = chunksOf(new AtomicReferenceArray<>(FIRST_CHUNK));

    /** All slots before this index are taken. Racing writers may set it too low, which only costs a short search. */
    private int taken;

    CallArray(int limit) {
        this.limit = limit;
    }

    /** A lower bound of {@link #size()} that is quicker to read. */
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

    /** Appends the call, or returns false if the limit is reached. */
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

    /** A view of the calls from that index to the current end. Slots never change once taken, so nothing is copied. */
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
