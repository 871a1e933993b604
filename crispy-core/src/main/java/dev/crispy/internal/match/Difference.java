package dev.crispy.internal.match;

import dev.crispy.internal.argument.Matcher;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.Types;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How an expected value differs from the actual one, even when the two print alike. */
public record Difference(String expected, String actual, String remark) {
    private static final int LONGEST = 1 << 20;
    private static final int CONTEXT = 40;

    static final int MOST = 3;

    /** Lines that say how an argument differs from what was wanted, by path if that is inside it. Each continues "argument 1". */
    public static List<String> explain(@Nullable Object expected, @Nullable Object actual) {
        if (expected instanceof Matcher matcher) {
            return matcher.explain(actual);
        }
        List<String> inside = describe(FieldComparison.withinUnequal().differences(expected, actual, MOST));
        if (inside.isEmpty()) {
            return List.of(": " + between(expected, actual));
        }
        return expected != null && lacksEquals(expected) && !inside.get(0).startsWith(":")
                ? Stream.concat(
                                inside.stream(),
                                Stream.of(": " + remarkOn(expected).strip()))
                        .toList()
                : inside;
    }

    static List<String> describe(List<FieldComparison.Pair> pairs) {
        return pairs.stream()
                .map(pair -> pair.path() + ": " + between(pair.expected(), pair.actual()))
                .toList();
    }

    private static String remarkOn(Object withoutEquals) {
        return " (" + ValueText.nameOf(withoutEquals.getClass())
                + " has no equals, so only the same object matches; use like(...))";
    }

    private static Difference between(@Nullable Object expected, @Nullable Object actual) {
        String wanted = ValueText.of(expected);
        String got = ValueText.of(actual);
        if (expected == null || actual == null) {
            return new Difference(wanted, got, "");
        }
        if (expected.getClass() != actual.getClass() && unquoted(wanted).equals(unquoted(got))) {
            return new Difference(
                    wanted + " (" + expected.getClass().getTypeName() + ")",
                    got + " (" + actual.getClass().getTypeName() + ")",
                    "");
        }
        String remark = lacksEquals(expected) && expected.getClass() == actual.getClass() ? remarkOn(expected) : "";
        if (!wanted.equals(got)) {
            return new Difference(wanted, got, remark);
        }
        String wholeWanted = expected instanceof String text ? text : ValueText.of(expected, LONGEST);
        String wholeGot = actual instanceof String text ? text : ValueText.of(actual, LONGEST);
        int at = Arrays.mismatch(wholeWanted.toCharArray(), wholeGot.toCharArray());
        if (at >= 0) {
            return new Difference(
                    excerpt(wholeWanted, at), excerpt(wholeGot, at), " (they differ from character " + (at + 1) + ")");
        }
        return new Difference(
                wanted + identity(expected),
                got + identity(actual),
                remark.isEmpty() ? " (they print alike but are not equal)" : remark);
    }

    @Override
    public String toString() {
        return "expected " + expected + " but was " + actual + remark;
    }

    private static String unquoted(String text) {
        return text.replaceAll("^[\"']|[\"']$", "");
    }

    private static String excerpt(String text, int at) {
        return "..." + ValueText.of(text.substring(Math.max(0, at - CONTEXT), Math.min(text.length(), at + CONTEXT)))
                + "...";
    }

    private static String identity(Object value) {
        Object[] parts = value instanceof Collection<?> all
                ? all.toArray()
                : value instanceof Object[] all ? all : new Object[0];
        String elements = Arrays.stream(parts)
                .filter(Objects::nonNull)
                .map(part -> Types.nameOf(part.getClass()))
                .distinct()
                .limit(5)
                .collect(Collectors.joining(", "));
        return " (" + ValueText.nameOf(value.getClass()) + "@" + Integer.toHexString(System.identityHashCode(value))
                + (elements.isEmpty() ? "" : " of " + elements) + ")";
    }

    private static boolean lacksEquals(Object value) {
        return !(value instanceof Enum) && Types.lacksEquals(value.getClass());
    }
}
