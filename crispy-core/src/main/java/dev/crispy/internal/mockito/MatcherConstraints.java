package dev.crispy.internal.mockito;

import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.equality.Equality;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.type.EmptyValues;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mockito.ArgumentMatcher;

/**
 * What one of Mockito's matchers requires of a value, worked out from the matcher's class and fields. A custom matcher
 * is assumed to accept anything of its type.
 */
final class MatcherConstraints {
    private static final String OWN = "org.mockito.internal.matchers.";
    private static final Set<String> BY_EQUALS = Set.of("Equals", "ArrayEquals");
    private static final Set<String> BY_ORDER =
            Set.of("GreaterThan", "GreaterOrEqual", "LessThan", "LessOrEqual", "CompareEqual");
    private static final Set<String> BY_TYPE = Set.of("Any", "InstanceOf", "NotNull", "Null");

    private final ArgumentMatcher<?> matcher;
    private final String kind;
    private final @Nullable Object wanted;

    /** The matchers inside {@code and}, {@code or} and {@code not}. */
    private final List<MatcherConstraints> parts = new ArrayList<>();

    MatcherConstraints(ArgumentMatcher<?> matcher) {
        this.matcher = matcher;
        String name = matcher.getClass().getName();
        this.kind = name.startsWith(OWN) ? name.substring(OWN.length()) : "";
        Object value = null;
        for (Field field : kind.isEmpty() ? List.<Field>of() : Fields.all(matcher.getClass())) {
            if (field.getName().equals("wanted")) {
                value = Fields.read(field, matcher);
            } else if (Fields.read(field, matcher) instanceof ArgumentMatcher<?> part) {
                parts.add(new MatcherConstraints(part));
            }
        }
        this.wanted = value;
    }

    /** The parameter type of the matcher's {@link ArgumentMatcher#matches} method. */
    static Class<?> acceptedBy(ArgumentMatcher<?> matcher) {
        return Arrays.stream(matcher.getClass().getMethods())
                .filter(method ->
                        method.getName().equals("matches") && method.getParameterCount() == 1 && !method.isBridge())
                .findFirst()
                .orElseThrow()
                .getParameterTypes()[0];
    }

    /** The type of the values that it can match, or {@code Object} if that is not known. */
    Class<?> type() {
        if (!parts.isEmpty()) {
            return parts.get(0).type();
        }
        if (wanted != null && (BY_ORDER.contains(kind) || kind.equals("Same"))) {
            return wanted instanceof Enum<?> constant ? constant.getDeclaringClass() : wanted.getClass();
        }
        try {
            return matcher.type() == Void.class ? acceptedBy(matcher) : Widening.boxed(matcher.type());
        } catch (NoSuchMethodError beforeMockito5) {
            return acceptedBy(matcher);
        }
    }

    /** Whether a value of that boxed type could meet every part. */
    boolean allow(Class<?> parameter) {
        if (!parts.isEmpty()) {
            return parts.stream().allMatch(part -> part.allow(parameter));
        }
        // For eq(...), the types need to be related only if the value is a string, a box or an enum. Any other equals
        // might accept another class.
        boolean insists = !BY_EQUALS.contains(kind)
                || wanted instanceof Enum
                || wanted instanceof String
                || EmptyValues.zeroOf(type()) != null;
        return !insists || Matcher.areRelated(type(), parameter) || (type() == Object[].class && parameter.isArray());
    }

    ArgumentView view() {
        if (!parts.isEmpty()) {
            return parts.stream().allMatch(part -> part.view() == parts.get(0).view())
                    ? parts.get(0).view()
                    : ArgumentView.STATE;
        }
        return kind.equals("Same")
                ? ArgumentView.IDENTITY
                : BY_EQUALS.contains(kind) ? ArgumentView.EQUALITY : ArgumentView.STATE;
    }

    boolean isSimple() {
        return parts.isEmpty();
    }

    boolean areSameAs(MatcherConstraints other) {
        return kind.equals(other.kind)
                && type() == other.type()
                && (BY_TYPE.contains(kind) || (BY_EQUALS.contains(kind) && Equality.same(wanted, other.wanted)));
    }
}
