package dev.crispy.internal.jvm.weave;

import org.jspecify.annotations.Nullable;

/**
 * The only class that woven code calls. It is a template: {@link Weaver} defines a copy in {@code java.lang}, which
 * every class loader and module can see. It may therefore use only JDK types. A {@code call} argument is null when no
 * spy is listening.
 */
public abstract class Bridge {
    @SuppressWarnings({"NullAway.Init", "NonFinalStaticField"}) // Set before anything is woven.
    public static Bridge link;

    /**
     * A one-element array. Woven code stores a call here when the stack is so full that calling {@link #threw}
     * overflowed it too.
     */
    @SuppressWarnings({"NullAway.Init", "NonFinalStaticField"})
    public static @Nullable Object[] unreported;

    public abstract boolean watches(@Nullable Object self, int site);

    public abstract @Nullable Object enter(@Nullable Object self, int site, @Nullable Object[] arguments);

    public abstract boolean isAnswered(@Nullable Object call);

    public abstract @Nullable Object answer(Object call) throws Throwable;

    protected abstract void end(Object call, @Nullable Object outcome, boolean threw);

    protected abstract void construct(Object call, @Nullable String nextConstructor, @Nullable Object instance);

    // One overload for each primitive, so that nothing is boxed while nobody listens.

    public static void returned(@Nullable Object result, @Nullable Object call) {
        if (call != null) {
            link.end(call, result, false);
        }
    }

    public static void returned(boolean result, @Nullable Object call) {
        if (call != null) {
            link.end(call, result, false);
        }
    }

    public static void returned(byte result, @Nullable Object call) {
        if (call != null) {
            link.end(call, result, false);
        }
    }

    public static void returned(char result, @Nullable Object call) {
        if (call != null) {
            link.end(call, result, false);
        }
    }

    public static void returned(short result, @Nullable Object call) {
        if (call != null) {
            link.end(call, result, false);
        }
    }

    public static void returned(int result, @Nullable Object call) {
        if (call != null) {
            link.end(call, result, false);
        }
    }

    public static void returned(long result, @Nullable Object call) {
        if (call != null) {
            link.end(call, result, false);
        }
    }

    public static void returned(float result, @Nullable Object call) {
        if (call != null) {
            link.end(call, result, false);
        }
    }

    public static void returned(double result, @Nullable Object call) {
        if (call != null) {
            link.end(call, result, false);
        }
    }

    public static void threw(Throwable thrown, @Nullable Object call) {
        if (call != null) {
            link.end(call, thrown, true);
        }
    }

    public static void chaining(String owner, @Nullable Object call) {
        if (call != null) {
            link.construct(call, owner, null);
        }
    }

    public static void initialized(Object instance, @Nullable Object call) {
        if (call != null) {
            link.construct(call, null, instance);
        }
    }
}
