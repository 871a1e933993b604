package dev.crispy.internal.argument.compare;

import dev.crispy.internal.base.value.Shape;
import dev.crispy.internal.base.value.ValueText;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Prints an expected value beside the actual one, so that they can be told apart even when they print alike. */
final class DifferenceText {
    private static final int LONGEST = 1 << 20;
    private static final int CONTEXT = 40;

    private DifferenceText() {}

    static String of(@Nullable Object expected, @Nullable Object actual, boolean isByEquals) {
        if (expected == ValuePair.ABSENT || actual == ValuePair.ABSENT) {
            return expected == ValuePair.ABSENT
                    ? "did not expect " + ValueText.of(actual)
                    : "expected " + ValueText.of(expected) + " but it is missing";
        }
        String wanted = ValueText.of(expected);
        String got = ValueText.of(actual);
        if (expected == null || actual == null) {
            return line(wanted, got, "");
        }
        Shape shape = Shape.of(expected);
        Shape other = Shape.of(actual);
        if (shape.isContainer() && other.isContainer() && (wanted.endsWith("...") || got.endsWith("..."))) {
            int size = shape.elementsOf(expected).size();
            int otherSize = other.elementsOf(actual).size();
            if (size != otherSize) {
                return line(size + " elements", otherSize + " elements", "");
            }
        }
        boolean isSameClass = expected.getClass() == actual.getClass();
        if (!isSameClass && unquoted(wanted).equals(unquoted(got))) {
            return line(
                    wanted + " (" + expected.getClass().getTypeName() + ")",
                    got + " (" + actual.getClass().getTypeName() + ")",
                    "");
        }
        String remark = isByEquals && isSameClass && shape.isReadable() && Shape.lacksEquals(expected.getClass())
                ? lackOfEquals(expected)
                : "";
        if (!wanted.equals(got)) {
            return line(wanted, got, remark);
        }
        String wholeWanted = expected instanceof String text ? text : ValueText.of(expected, LONGEST);
        String wholeGot = actual instanceof String text ? text : ValueText.of(actual, LONGEST);
        int at = 0;
        while (at < Math.min(wholeWanted.length(), wholeGot.length())
                && wholeWanted.charAt(at) == wholeGot.charAt(at)) {
            at++;
        }
        return wholeWanted.equals(wholeGot)
                ? line(
                        wanted + identity(expected),
                        got + identity(actual),
                        remark.isEmpty() ? " (they print alike but are not equal)" : remark)
                : line(
                        excerpt(wholeWanted, at),
                        excerpt(wholeGot, at),
                        " (they differ from character " + (at + 1) + ")");
    }

    /**
     * Explains two arguments that print alike but have parts of different types, such as {@code [1]} with an Integer
     * and with a Long. Empty in any other case.
     */
    static Optional<String> ofLookAlikes(ValuePair whole, ValuePair part) {
        String text = ValueText.of(whole.expected());
        return part.expected() == null
                        || part.actual() == null
                        || part.expected().getClass() == part.actual().getClass()
                        || text.endsWith("...")
                        || !text.equals(ValueText.of(whole.actual()))
                ? Optional.empty()
                : Optional.of(line(
                        text + " (with " + ValueText.nameOf(part.expected().getClass()) + ")",
                        text + " (with " + ValueText.nameOf(part.actual().getClass()) + ")",
                        ""));
    }

    static String lackOfEquals(Object value) {
        return " (" + ValueText.nameOf(value.getClass())
                + " has no equals, so only the same object matches; use like(...))";
    }

    private static String line(String expected, String actual, String remark) {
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
        return " (" + ValueText.nameOf(value.getClass()) + "@" + Integer.toHexString(System.identityHashCode(value))
                + ")";
    }
}
