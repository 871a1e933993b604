package dev.crispy.api;

import org.jspecify.annotations.Nullable;

/** How many calls a check wants: a range with both ends included. */
public final class Times {
    private final int min;
    private final int max;

    private Times(int min, int max) {
        if (min < 0 || max < 0) {
            throw new CrispyException("Cannot count " + Math.min(min, max) + " calls: use 0 or more.");
        }
        if (min > max) {
            throw new CrispyException(
                    "Cannot count between " + min + " and " + max + " calls: put the smaller number first.");
        }
        this.min = min;
        this.max = max;
    }

    /**
     * Wants no call.
     *
     * @return exactly 0
     */
    public static Times never() {
        return times(0);
    }

    /**
     * Wants one call.
     *
     * @return exactly 1
     */
    public static Times once() {
        return times(1);
    }

    /**
     * Wants two calls.
     *
     * @return exactly 2
     */
    public static Times twice() {
        return times(2);
    }

    /**
     * Wants an exact number.
     *
     * @param count the number
     * @return exactly that many
     */
    public static Times times(int count) {
        return new Times(count, count);
    }

    /**
     * Sets a lower end.
     *
     * @param min the fewest
     * @return that many or more
     */
    public static Times atLeast(int min) {
        return new Times(min, Integer.MAX_VALUE);
    }

    /**
     * Sets an upper end.
     *
     * @param max the most
     * @return that many or fewer
     */
    public static Times atMost(int max) {
        return new Times(0, max);
    }

    /**
     * Sets both ends.
     *
     * @param min the fewest
     * @param max the most
     * @return the range
     */
    public static Times between(int min, int max) {
        return new Times(min, max);
    }

    /**
     * Gives the lower end.
     *
     * @return the fewest calls that pass
     */
    public int min() {
        return min;
    }

    /**
     * Gives the upper end.
     *
     * @return the most calls that pass; {@link Integer#MAX_VALUE} for no limit
     */
    public int max() {
        return max;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Times times && min == times.min && max == times.max;
    }

    @Override
    public int hashCode() {
        return 31 * min + max;
    }

    @Override
    public String toString() {
        if (min == max) {
            return min == 0 ? "never" : words(min);
        }
        if (max == Integer.MAX_VALUE) {
            return "at least " + words(min);
        }
        return min == 0 ? "at most " + words(max) : "between " + min + " and " + max + " times";
    }

    private static String words(int count) {
        return switch (count) {
            case 1 -> "once";
            case 2 -> "twice";
            default -> count + " times";
        };
    }
}
