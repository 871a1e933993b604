package dev.crispy.internal.query.bind;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.value.ValueText;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the argument positions of matchers whose placeholders look like plain values, such as null or zero. It tries
 * every assignment, and accepts the result only if it is unambiguous.
 */
final class MatcherPositionSearch {
    private final @Nullable Object[] values;
    private final List<Class<?>> types;
    private final @Nullable PendingMatcher[] owners;
    private final List<PendingMatcher> matchers;
    private @Nullable PendingMatcher @Nullable [] found;

    /** {@code owners} has the matchers whose positions are known already, and null elsewhere. */
    MatcherPositionSearch(
            @Nullable Object[] values,
            List<Class<?>> types,
            @Nullable PendingMatcher[] owners,
            List<PendingMatcher> matchers) {
        this.values = values;
        this.types = types;
        this.owners = owners.clone();
        this.matchers = matchers;
    }

    /**
     * The matcher at each position, or empty if no assignment fits. Throws if two assignments would select different
     * calls.
     */
    Optional<@Nullable PendingMatcher[]> only() {
        assign(0);
        return Optional.ofNullable(found);
    }

    private void assign(int next) {
        if (next == matchers.size()) {
            accept();
            return;
        }
        PendingMatcher matcher = matchers.get(next);
        for (int i = firstFreeFor(matcher); i < values.length; i++) {
            if (owners[i] == null && matcher.mayBe(values[i], Widening.boxed(types.get(i)))) {
                owners[i] = matcher;
                assign(next + 1);
                owners[i] = null;
            }
        }
    }

    /**
     * The first position that the matcher may take. Matchers with equal placeholders keep the order in which they were
     * made, as in Mockito.
     */
    private int firstFreeFor(PendingMatcher matcher) {
        for (int i = values.length - 1; i >= 0; i--) {
            PendingMatcher placed = owners[i];
            if (placed != null && matchers.contains(placed) && matcher.looksLike(placed)) {
                return i + 1;
            }
        }
        return 0;
    }

    private void accept() {
        @Nullable PendingMatcher[] other = found;
        List<String> plain = other == null
                ? List.of()
                : IntStream.range(0, values.length)
                        .filter(i -> matcherOf(other[i]) != matcherOf(owners[i]))
                        .mapToObj(i -> literal(values[i]))
                        .distinct()
                        .toList();
        if (!plain.isEmpty()) {
            throw new CrispyException("Cannot tell which of the arguments " + ValueText.call("", Arrays.asList(values))
                    + " are matchers: a plain " + String.join(" or ", plain)
                    + " looks like a matcher's placeholder. Write it as "
                    + plain.stream().map(each -> "eq(" + each + ")").collect(Collectors.joining(" or ")) + ".");
        }
        found = owners.clone();
    }

    private static @Nullable Matcher matcherOf(@Nullable PendingMatcher owner) {
        return owner == null ? null : owner.matcher;
    }

    /** The value as a Java literal, or "value" if it has none. */
    private static String literal(@Nullable Object value) {
        if (value instanceof Long || value instanceof Float) {
            return value + (value instanceof Long ? "L" : "f");
        }
        if (value instanceof Short || value instanceof Byte) {
            return (value instanceof Short ? "(short) " : "(byte) ") + value;
        }
        return value == null || value instanceof String || PendingMatcher.isPrimitive(value)
                ? ValueText.of(value)
                : "value";
    }
}
