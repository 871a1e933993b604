package dev.crispy.internal.base.guard;

import java.util.Arrays;
import java.util.function.Predicate;

/** A small list that is read without a lock, and without any JDK collection that might itself be spied on. */
public final class CopyOnWriteArray<T> {
    private volatile T[] members;

    public CopyOnWriteArray(T[] none) {
        members = none;
    }

    /** The members, oldest first. Do not change the array. */
    public T[] all() {
        return members;
    }

    public synchronized void add(T member) {
        T[] more = Arrays.copyOf(members, members.length + 1);
        more[members.length] = member;
        members = more;
    }

    public synchronized void remove(T member) {
        T[] all = members;
        for (int i = all.length - 1; i >= 0; i--) {
            if (all[i] == member) {
                T[] fewer = Arrays.copyOf(all, all.length - 1);
                System.arraycopy(all, i + 1, fewer, i, fewer.length - i);
                members = fewer;
                return;
            }
        }
    }

    /** Inserts the member in front of the trailing members for which the predicate is true. */
    public synchronized void add(T member, Predicate<T> isLater) {
        int position = members.length;
        while (position > 0 && isLater.test(members[position - 1])) {
            position--;
        }
        T[] longer = Arrays.copyOf(members, members.length + 1);
        System.arraycopy(members, position, longer, position + 1, members.length - position);
        longer[position] = member;
        members = longer;
    }
}
