package dev.crispy.internal.base.guard;

import java.lang.ref.Reference;
import java.lang.ref.ReferenceQueue;
import java.lang.ref.WeakReference;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A map whose keys are weak and compared by identity. Woven JDK classes read it on every call, so a read takes no lock
 * and calls nothing that could itself be woven.
 */
public final class IdentityTable<V> {
    private static final class Entry<V> extends WeakReference<Object> {
        final int hash;
        final V value;

        Entry(Object key, V value, ReferenceQueue<Object> queue) {
            super(key, queue);
            this.hash = System.identityHashCode(key);
            this.value = value;
        }
    }

    private record Bucket<V>(Entry<V> entry, @Nullable Bucket<V> rest) {}

    private final ReferenceQueue<Object> collected = new ReferenceQueue<>();
    private final Consumer<V> onRemoval;
    private volatile @Nullable Bucket<V>[] buckets = newBuckets(64);
    private int size;

    /** Runs the action for each value that is removed, including one whose key was garbage collected. */
    public IdentityTable(Consumer<V> onRemoval) {
        this.onRemoval = onRemoval;
    }

    public IdentityTable() {
        this(unused -> {});
    }

    public @Nullable V get(Object key) {
        Entry<V> entry = find(key);
        return entry == null ? null : entry.value;
    }

    public synchronized void put(Object key, V value) {
        remove(key);
        @Nullable Bucket<V>[] table = buckets;
        if (++size > table.length / 2) {
            table = newBuckets(table.length * 2);
            for (Bucket<V> first : buckets) {
                for (Bucket<V> each = first; each != null; each = each.rest) {
                    link(table, each.entry);
                }
            }
        }
        link(table, new Entry<>(key, value, collected));
        buckets = table;
    }

    @SuppressWarnings("unchecked")
    public synchronized void remove(Object key) {
        for (Entry<V> gone = find(key); gone != null; gone = find(key)) {
            unlink(gone);
        }
        for (Reference<?> gone = collected.poll(); gone != null; gone = collected.poll()) {
            unlink((Entry<V>) gone);
        }
    }

    private @Nullable Entry<V> find(Object key) {
        @Nullable Bucket<V>[] table = buckets;
        int hash = System.identityHashCode(key);
        for (Bucket<V> each = table[hash & (table.length - 1)]; each != null; each = each.rest) {
            if (each.entry.hash == hash && each.entry.refersTo(key)) {
                return each.entry;
            }
        }
        return null;
    }

    private void unlink(Entry<V> gone) {
        @Nullable Bucket<V>[] table = buckets;
        int index = gone.hash & (table.length - 1);
        Bucket<V> kept = null;
        for (Bucket<V> each = table[index]; each != null; each = each.rest) {
            if (each.entry == gone) {
                size--;
                onRemoval.accept(gone.value);
            } else {
                kept = new Bucket<>(each.entry, kept);
            }
        }
        table[index] = kept;
        buckets = table;
    }

    private static <V> void link(@Nullable Bucket<V>[] table, Entry<V> entry) {
        int index = entry.hash & (table.length - 1);
        table[index] = new Bucket<>(entry, table[index]);
    }

    @SuppressWarnings("unchecked")
    private static <V> @Nullable Bucket<V>[] newBuckets(int length) {
        return (Bucket<V>[]) new Bucket<?>[length];
    }
}
