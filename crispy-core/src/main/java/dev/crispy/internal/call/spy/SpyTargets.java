package dev.crispy.internal.call.spy;

import dev.crispy.internal.base.guard.IdentityTable;
import org.jspecify.annotations.Nullable;

/** Finds the target of an object that a user holds: a spied object, a class, a double or a bean. */
public final class SpyTargets {
    /** Guards attaching and detaching, so that one test's end cannot undo another's start. */
    public static final Object LOCK = new Object();

    private static final IdentityTable<SpyTarget> BY_TARGET = new IdentityTable<>();

    private SpyTargets() {}

    public static @Nullable SpyTarget of(Object object) {
        return BY_TARGET.get(object);
    }

    public static void register(Object object, SpyTarget target) {
        BY_TARGET.put(object, target);
    }

    public static void unregister(Object object) {
        BY_TARGET.remove(object);
    }
}
