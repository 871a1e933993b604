package dev.crispy.internal.match;

import dev.crispy.internal.argument.Matcher;
import dev.crispy.internal.log.Callers;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.EmptyValues;
import dev.crispy.internal.type.Types;
import java.lang.StackWalker.StackFrame;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A matcher that has been made, and whose placeholder has yet to turn up among some arguments.
 *
 * @param matcher null for {@code eq}, which only claims a place for its value
 * @param placeholder what it returned; not known for one of Mockito's
 * @param line where it was made; null inside a lambda
 */
public record PendingMatcher(
        @Nullable Matcher matcher,
        @Nullable Object placeholder,
        boolean isMockitos,
        @Nullable StackFrame line) {
    /** Whether the value, passed for a parameter of that boxed type, may be what this matcher returned. */
    boolean mayBe(@Nullable Object value, Class<?> parameter) {
        if (isMockitos) {
            return value == null
                    || (isPrimitive(value) && value.equals(EmptyValues.zeroOf(value.getClass())))
                    || "".equals(value)
                    || (Types.isJdk(value.getClass())
                            && ((value instanceof Collection<?> all && all.isEmpty())
                                    || (value instanceof Map<?, ?> map && map.isEmpty())));
        }
        if (placeholder == null || value == null) {
            return placeholder == value && (matcher == null || matcher.mayMatch(parameter));
        }
        // The compiler unboxes a placeholder, and may widen it.
        return placeholder == value
                || (isPrimitive(placeholder)
                        && isPrimitive(value)
                        && (placeholder.equals(value) || isWidened(placeholder, value, parameter)));
    }

    @Override
    public String toString() {
        return (matcher == null ? "eq(" + ValueText.of(placeholder) + ")" : ValueText.of(matcher))
                + (line == null ? "" : " at " + Callers.describe(line));
    }

    private static boolean isPrimitive(Object value) {
        return EmptyValues.zeroOf(value.getClass()) != null;
    }

    private static boolean isWidened(Object placeholder, Object value, Class<?> parameter) {
        List<Class<?>> widths = List.of(Byte.class, Short.class, Integer.class, Long.class, Float.class, Double.class);
        return parameter == value.getClass()
                && placeholder instanceof Number narrow
                && value instanceof Number wide
                && widths.indexOf(narrow.getClass()) < widths.indexOf(wide.getClass())
                && narrow.doubleValue() == wide.doubleValue();
    }
}
