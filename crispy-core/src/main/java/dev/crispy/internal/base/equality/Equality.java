package dev.crispy.internal.base.equality;

import dev.crispy.internal.base.guard.UserCode;
import java.lang.reflect.Array;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The one rule for comparing arguments: by {@code equals}, arrays by content, whole numbers by value. */
public final class Equality {
    private static final int HASHED_DEPTH = 8;

    private Equality() {}

    public static boolean same(@Nullable Object wanted, @Nullable Object actual) {
        return same(wanted, actual, null);
    }

    /** Hashes a call. It flattens arrays, because varargs are equal whether they are spread or passed as an array. */
    public static int hash(String methodName, List<@Nullable Object> arguments) {
        return mix(methodName.hashCode(), arguments.toArray(), HASHED_DEPTH);
    }

    public static int hash(@Nullable Object value) {
        return mix(0, value, HASHED_DEPTH);
    }

    private static boolean same(@Nullable Object wanted, @Nullable Object actual, @Nullable Open open) {
        if (wanted == actual) {
            return true;
        }
        if (wanted instanceof Matcher matcher) {
            return matcher.matches(actual);
        }
        if (wanted == null || actual == null) {
            return false;
        }
        if (wanted.getClass().isArray()) {
            return actual.getClass().isArray() && sameContent(wanted, actual, open);
        }
        if (wanted.getClass() != actual.getClass() && Widening.isWhole(wanted) && Widening.isWhole(actual)) {
            return Widening.toBigInteger(wanted).equals(Widening.toBigInteger(actual));
        }
        return UserCode.areEqual(wanted, actual);
    }

    private static boolean sameContent(Object wanted, Object actual, @Nullable Open open) {
        if (wanted.getClass() == actual.getClass() && !(wanted instanceof Object[])) {
            return Objects.deepEquals(wanted, actual);
        }
        int length = Array.getLength(wanted);
        if (length != Array.getLength(actual)) {
            return false;
        }
        for (Open outer = open; outer != null; outer = outer.outer) {
            if (outer.wanted == wanted && outer.actual == actual) {
                return true;
            }
        }
        Open here = new Open(wanted, actual, open);
        for (int i = 0; i < length; i++) {
            if (!same(Array.get(wanted, i), Array.get(actual, i), here)) {
                return false;
            }
        }
        return true;
    }

    private static int mix(int hash, @Nullable Object value, int depth) {
        if (value == null || !value.getClass().isArray()) {
            return 31 * hash
                    + (value != null && Widening.isWhole(value)
                            ? ((Number) value).intValue()
                            : UserCode.call(() -> Objects.hashCode(value)));
        }
        for (int i = 0; depth > 0 && i < Array.getLength(value); i++) {
            hash = mix(hash, Array.get(value, i), depth - 1);
        }
        return hash;
    }

    /**
     * A pair of arrays whose comparison is in progress. Tracking them stops the recursion for an array that contains
     * itself.
     */
    private record Open(
            Object wanted, Object actual, @Nullable Open outer) {}
}
