package dev.crispy.internal.spy;

import dev.crispy.internal.concurrent.IdentityTable;
import org.jspecify.annotations.Nullable;

/** Finds the tap of an object that a user holds: a spied object, a class, a double or a bean. */
public final class Taps {
    /** Guards attaching and detaching, so that one test's end cannot undo another's start. */
    public static final Object LOCK = new Object();

    private static final IdentityTable<Tap> BY_TARGET = new IdentityTable<>();

    private Taps() {}

    public static @Nullable Tap of(Object target) {
        return BY_TARGET.get(target);
    }

    public static void register(Object target, Tap tap) {
        BY_TARGET.put(target, tap);
    }

    public static void unregister(Object target) {
        BY_TARGET.remove(target);
    }
}
