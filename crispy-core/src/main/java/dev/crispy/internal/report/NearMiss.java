package dev.crispy.internal.report;

import dev.crispy.internal.argument.Equality;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.match.Selection;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.Types;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The call that came closest to a selection, and what kept it out. */
record NearMiss(Call call, List<@Nullable Object> expected, List<Integer> differing) {
    private static final int MOST_DIFFERENCES = 3;

    static Optional<NearMiss> among(List<Call> calls, Selection selection) {
        return calls.stream()
                .filter(call -> (selection.name() == null || call.methodName().equals(selection.name()))
                        && !selection.matches(call))
                .map(call -> of(call, selection))
                .min(Comparator.comparingInt(NearMiss::distance));
    }

    private static NearMiss of(Call call, Selection selection) {
        List<@Nullable Object> actual = call.compared();
        List<@Nullable Object> expected = selection.arguments() == null || selection.matchesArguments(call)
                ? actual
                : selection.arguments().expectedOf(call.method());
        return new NearMiss(
                call,
                expected,
                IntStream.range(0, Math.min(expected.size(), actual.size()))
                        .filter(i -> !Equality.same(expected.get(i), actual.get(i)))
                        .boxed()
                        .toList());
    }

    String expectedText() {
        return ValueText.call(call.methodName(), expected);
    }

    String explain(Selection selection) {
        StringBuilder text = new StringBuilder("\nClosest call:\n  " + CallText.withCaller(call));
        List<@Nullable Object> actual = call.compared();
        if (expected.size() != actual.size()) {
            text.append("\n  expected ")
                    .append(expected.size())
                    .append(expected.size() == 1 ? " argument" : " arguments")
                    .append(" but there were ")
                    .append(actual.size());
        } else if (differing.isEmpty()) {
            text.append(
                    selection.isAbout(call.signature())
                            ? "\n  it does not meet the where(...) condition"
                            : "\n  it went to another overload, " + call.signature() + ", not " + selection.overload());
        }
        differing.stream()
                .limit(MOST_DIFFERENCES)
                .forEach(i -> text.append("\n  argument ")
                        .append(i + 1)
                        .append(": ")
                        .append(Difference.between(expected.get(i), actual.get(i))));
        Stream<@Nullable Object> suspects =
                differing.isEmpty() && !selection.conditions().isEmpty()
                        ? actual.stream()
                        : differing.stream().map(actual::get);
        if (!call.isSnapshot() && suspects.anyMatch(NearMiss::mayHaveChanged)) {
            text.append(
                    "\n  Arguments are kept by reference. If one was changed after the call, spy with snapshotArguments().");
        }
        return text.toString();
    }

    private int distance() {
        return differing.size() + 2 * Math.abs(expected.size() - call.compared().size());
    }

    private static boolean mayHaveChanged(@Nullable Object value) {
        if (value == null || value instanceof Enum) {
            return false;
        }
        if (value.getClass().isArray() || value instanceof Date) {
            return true;
        }
        if (value instanceof Collection || value instanceof Map) {
            return !value.getClass().getName().startsWith("java.util.ImmutableCollections");
        }
        return !Types.isJdk(value.getClass())
                && Types.hierarchy(value.getClass()).stream()
                        .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                        .anyMatch(field -> !Modifier.isStatic(field.getModifiers())
                                && (!Modifier.isFinal(field.getModifiers())
                                        || field.getType().isArray()
                                        || Collection.class.isAssignableFrom(field.getType())
                                        || Map.class.isAssignableFrom(field.getType())));
    }
}
