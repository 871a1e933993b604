package dev.crispy.internal.report;

import dev.crispy.internal.argument.Equality;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.match.ArgumentPattern;
import dev.crispy.internal.match.Difference;
import dev.crispy.internal.match.Selection;
import dev.crispy.internal.text.Fields;
import dev.crispy.internal.text.ValueText;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A call beside a selection that it came close to, and what kept it out. */
record NearMiss(
        Call call,
        Selection selection,
        List<@Nullable Object> expected,
        List<@Nullable Object> actual,
        List<Integer> differing) {
    private static final int MOST_DIFFERENCES = 3;

    static Optional<NearMiss> among(List<Call> calls, Selection selection) {
        return calls.stream()
                .filter(call -> (selection.name() == null || call.methodName().equals(selection.name()))
                        && !selection.matches(call))
                .map(call -> of(call, selection))
                .min(Comparator.comparingInt(NearMiss::distance));
    }

    static Optional<NearMiss> among(Call call, List<Selection> selections) {
        return selections.stream()
                .map(selection -> of(call, selection))
                .min(Comparator.comparingInt(NearMiss::distance));
    }

    private static NearMiss of(Call call, Selection selection) {
        ArgumentPattern pattern = selection.arguments();
        List<@Nullable Object> actual = pattern == null ? call.compared() : pattern.actualOf(call);
        List<@Nullable Object> expected =
                pattern == null || selection.matchesArguments(call) ? actual : pattern.expectedOf(call.method());
        return new NearMiss(
                call,
                selection,
                expected,
                actual,
                IntStream.range(0, Math.min(expected.size(), actual.size()))
                        .filter(i -> !Equality.same(expected.get(i), actual.get(i)))
                        .boxed()
                        .toList());
    }

    String expectedText() {
        return ValueText.call(call.methodName(), expected);
    }

    String explain() {
        StringBuilder text = new StringBuilder("\nClosest call:\n  " + CallText.withCaller(call));
        reasons().forEach(reason -> text.append("\n  ").append(reason));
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

    List<String> reasons() {
        List<String> reasons = new ArrayList<>();
        if (expected.size() != actual.size()) {
            reasons.add("expected " + expected.size() + (expected.size() == 1 ? " argument" : " arguments")
                    + " but there were " + actual.size());
        } else if (differing.isEmpty() && !selection.isAbout(call.signature())) {
            reasons.add("it went to another overload, " + call.signature() + ", not " + selection.overload());
        } else if (differing.isEmpty()) {
            reasons.add(
                    selection.conditions().isEmpty()
                            ? "an argument has changed since the call"
                            : "it does not meet the where(...) condition");
        }
        differing.stream()
                .limit(MOST_DIFFERENCES)
                .forEach(i -> Difference.explain(expected.get(i), actual.get(i))
                        .forEach(line -> reasons.add("argument " + (i + 1) + line)));
        return reasons;
    }

    private int distance() {
        return differing.size() + 2 * Math.abs(expected.size() - actual.size());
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
        return Fields.of(value.getClass()).stream()
                .anyMatch(field -> !Modifier.isFinal(field.getModifiers())
                        || field.getType().isArray()
                        || Collection.class.isAssignableFrom(field.getType())
                        || Map.class.isAssignableFrom(field.getType()));
    }
}
