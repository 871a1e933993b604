package dev.crispy.internal.query.bind;

import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.kotlin.ValueClass;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.EmptyValues;
import dev.crispy.internal.mockito.MockitoMatcher;
import java.lang.StackWalker.StackFrame;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A matcher that has been made, and whose placeholder has yet to turn up among some arguments. */
final class PendingMatcher {
    /** How reliably the placeholder identifies its matcher. */
    enum Sign {
        /** The placeholder is an object or a number that no test would pass. */
        UNIQUE,
        /**
         * A distinct box of a type with too few values to reserve one, such as Boolean. It is unique until it is
         * unboxed.
         */
        BOXED,
        /** A value that a test may pass as well: that of {@code eq}, {@code same} or {@code like}, or null. */
        PLAIN,
        /** Whatever Mockito returned. */
        MOCKITO
    }

    /** The matcher, or null for {@code eq}, whose value is compared like any plain argument. */
    final @Nullable Matcher matcher;

    final @Nullable Object placeholder;
    final Sign sign;

    /** Where it stands among the matchers of its thread. */
    final PendingMatchers.Mark mark;

    private final @Nullable StackFrame line;

    PendingMatcher(
            @Nullable Matcher matcher,
            @Nullable Object placeholder,
            Sign sign,
            PendingMatchers.Mark mark,
            @Nullable StackFrame line) {
        this.matcher = matcher;
        this.placeholder = placeholder;
        this.sign = sign;
        this.mark = mark;
        this.line = line;
    }

    /** Whether the value, passed for a parameter of that boxed type, may be what this matcher returned. */
    @SuppressWarnings("ReferenceEquality")
    boolean mayBe(@Nullable Object value, Class<?> parameter) {
        if (matcher instanceof MockitoMatcher mockitos) {
            return mockitos.mayHaveReturned(value);
        }
        if (placeholder == null || value == null) {
            return placeholder == value && (matcher == null || matcher.mayMatch(parameter));
        }
        // The compiler unboxes a placeholder, and may widen it.
        return placeholder == value
                || (ValueClass.of(value.getClass()) != null && placeholder.equals(value))
                || (isPrimitive(placeholder)
                        && isPrimitive(value)
                        && (placeholder.equals(value) || isWidened(placeholder, value, parameter)));
    }

    /**
     * True if its placeholder is null or empty like those of other matchers, so that only their order tells them apart.
     */
    boolean isToldByOrder() {
        return sign == Sign.MOCKITO || placeholder == null || EmptyValues.isEmpty(placeholder);
    }

    boolean looksLike(PendingMatcher other) {
        return (sign == Sign.MOCKITO || other.sign == Sign.MOCKITO)
                ? isToldByOrder() && other.isToldByOrder()
                : placeholder == other.placeholder
                        || (placeholder != null && isPrimitive(placeholder) && placeholder.equals(other.placeholder));
    }

    @Override
    public String toString() {
        return (matcher == null ? "eq(" + ValueText.of(placeholder) + ")" : ValueText.of(matcher))
                + (line == null ? "" : " at " + Callers.describe(line));
    }

    static boolean isPrimitive(Object value) {
        return EmptyValues.zeroOf(value.getClass()) != null;
    }

    private static boolean isWidened(Object placeholder, Object value, Class<?> parameter) {
        List<Class<?>> widths = List.of(Byte.class, Short.class, Integer.class, Long.class, Float.class, Double.class);
        Object number = placeholder instanceof Character letter ? (Object) (short) (char) letter : placeholder;
        return parameter == value.getClass()
                && number instanceof Number narrow
                && value instanceof Number wide
                && widths.indexOf(narrow.getClass()) < widths.indexOf(wide.getClass())
                && narrow.doubleValue() == wide.doubleValue();
    }
}
