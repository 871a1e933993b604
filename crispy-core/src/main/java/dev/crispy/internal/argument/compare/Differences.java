package dev.crispy.internal.argument.compare;

import dev.crispy.internal.base.equality.Equality;
import dev.crispy.internal.base.value.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The first few places at which two values differ. They are given as lines for a message, and as a distance for finding
 * the closest call.
 */
public final class Differences {
    static final int MOST_COUNTED = 20;
    private static final int MOST_SHOWN = 3;

    private final List<ValuePair> places;
    private final boolean isByEquals;

    Differences(List<ValuePair> places, boolean isByEquals) {
        this.places = places;
        this.isByEquals = isByEquals;
    }

    /** Finds out why an argument is not equal to the expected value. */
    public static Differences byEquals(@Nullable Object expected, @Nullable Object actual) {
        return new Differences(InequalitySearch.between(expected, actual), true);
    }

    /** Describes the differences. Each line is printed after a prefix such as "argument 1". */
    public List<String> lines() {
        if (places.isEmpty()) {
            return List.of();
        }
        List<String> lines = new ArrayList<>();
        ValuePair first = places.get(0);
        ValuePair top = first.top();
        if (first.parent() != null && isByEquals) {
            DifferenceText.ofLookAlikes(top, first).ifPresent(line -> lines.add(": " + line));
        }
        places.stream().limit(MOST_SHOWN).map(this::lineFor).distinct().forEach(lines::add);
        // Without an equals method the argument would not match even if its fields were the same, so say that too.
        if (first.parent() != null
                && isByEquals
                && top.expected() != null
                && Shape.lacksEquals(top.expected().getClass())) {
            lines.add(":" + DifferenceText.lackOfEquals(top.expected()));
        }
        return lines;
    }

    private String lineFor(ValuePair place) {
        ValuePair secret = place.enclosingSecret();
        return secret != null
                ? secret.path() + ": differs (the values of a secret are not shown)"
                : place.path() + ": " + DifferenceText.of(place.expected(), place.actual(), isByEquals);
    }

    /** How far apart the values are. Each differing place counts 1, and more the less alike its two values are. */
    public double distance() {
        return places.stream()
                .mapToDouble(place -> 1 + gap(place.expected(), place.actual()))
                .sum();
    }

    private static double gap(@Nullable Object expected, @Nullable Object actual) {
        Shape one = Shape.of(expected);
        Shape other = Shape.of(actual);
        if (expected == null || actual == null || expected == ValuePair.ABSENT || actual == ValuePair.ABSENT) {
            return (one.isReadable() || other.isReadable()) && (expected == null || actual == null)
                    ? MOST_COUNTED
                    : 0.5;
        }
        if (one.isContainer() && one.kind() == other.kind()) {
            List<?> wanted = one.elementsOf(expected);
            List<?> got = other.elementsOf(actual);
            return Math.min(
                    MOST_COUNTED,
                    Math.abs(wanted.size() - got.size())
                            + 0.5
                                    * unshared(
                                            wanted.size(),
                                            got.size(),
                                            (i, j) -> Equality.same(wanted.get(i), got.get(j))));
        }
        if (expected instanceof String wanted && actual instanceof String got) {
            return 0.5 * unshared(wanted.length(), got.length(), (i, j) -> wanted.charAt(i) == got.charAt(j));
        }
        if (expected instanceof Number wanted
                && actual instanceof Number got
                && one.kind() == Shape.Kind.LEAF
                && other.kind() == Shape.Kind.LEAF) {
            double apart = Math.abs(wanted.doubleValue() - got.doubleValue());
            return Double.isFinite(apart) ? 0.5 * apart / (1 + apart) : 0.5;
        }
        return expected.getClass() == actual.getClass() ? 0.5 : one.isReadable() ? MOST_COUNTED : 0.9;
    }

    /** The share of the longer sequence that lies between their common start and their common end. */
    private static double unshared(int one, int other, BiPredicate<Integer, Integer> agree) {
        int shorter = Math.min(one, other);
        int start = 0;
        while (start < shorter && agree.test(start, start)) {
            start++;
        }
        int end = 0;
        while (start + end < shorter && agree.test(one - 1 - end, other - 1 - end)) {
            end++;
        }
        return 1 - (double) (start + end) / Math.max(1, Math.max(one, other));
    }
}
