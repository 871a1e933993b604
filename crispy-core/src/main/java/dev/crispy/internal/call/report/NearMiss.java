package dev.crispy.internal.call.report;

import dev.crispy.internal.argument.compare.Differences;
import dev.crispy.internal.argument.snapshot.Snapshot;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.equality.Equality;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.ArgumentPattern;
import dev.crispy.internal.call.match.Restriction;
import dev.crispy.internal.call.match.Selection;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A call that nearly matched a selection, with the arguments that differ. */
record NearMiss(
        Call call,
        Selection selection,
        List<@Nullable Object> expected,
        List<@Nullable Object> actual,
        List<Integer> differing) {
    private static final int MOST_DIFFERENCES = 3;

    static Optional<NearMiss> among(List<Call> calls, Selection selection) {
        return closest(calls.stream()
                .filter(call -> selection.name() == null || call.isNamed(selection.name()))
                .flatMap(call -> orElse(
                        () -> selection.matches(call) ? Stream.empty() : Stream.of(of(call, selection)),
                        Stream.empty())));
    }

    static Optional<NearMiss> among(Call call, List<Selection> selections) {
        return closest(selections.stream()
                .flatMap(selection -> orElse(() -> Stream.of(of(call, selection)), Stream.empty())));
    }

    /** The first of those with the fewest wrong arguments, and among them the smallest differences. */
    private static Optional<NearMiss> closest(Stream<NearMiss> misses) {
        record Rated(NearMiss miss, double distance) {}
        Rated best = null;
        for (Iterator<NearMiss> each = misses.iterator(); each.hasNext(); ) {
            NearMiss miss = each.next();
            int lead = best == null ? 1 : best.miss.wrongArguments() - miss.wrongArguments();
            double distance = lead < 0 ? 0 : orElse(miss::distance, Double.MAX_VALUE);
            if (best == null || lead > 0 || (lead == 0 && distance < best.distance)) {
                best = new Rated(miss, distance);
            }
        }
        return Optional.ofNullable(best).map(Rated::miss);
    }

    /**
     * Returns the fallback if the explanation throws. Explaining may run an {@code equals} or a condition that the
     * check never reached, and its exception must not hide the real failure.
     */
    private static <T> T orElse(Supplier<T> explanation, T fallback) {
        try {
            return explanation.get();
        } catch (RuntimeException | AssertionError | LinkageError | VirtualMachineError inexplicable) {
            return fallback;
        }
    }

    private static NearMiss of(Call call, Selection selection) {
        ArgumentPattern pattern = selection.arguments();
        List<@Nullable Object> actual = pattern == null ? call.arguments(ArgumentView.STATE) : pattern.comparedOf(call);
        List<@Nullable Object> expected =
                pattern == null || selection.matchesArguments(call) ? actual : pattern.expectedOf(call.method());
        return new NearMiss(
                call,
                selection,
                expected,
                actual,
                IntStream.range(0, Math.min(expected.size(), actual.size()))
                        .filter(i -> !orElse(() -> Equality.same(expected.get(i), actual.get(i)), false))
                        .boxed()
                        .toList());
    }

    String expectedText() {
        return ValueText.call(call.methodName(), expected);
    }

    String explain(CallPrinter printer) {
        StringBuilder text = new StringBuilder("\nClosest call:\n  " + printer.withCaller(call));
        reasons().forEach(reason -> text.append("\n  ").append(reason));
        Stream<@Nullable Object> suspects =
                differing.isEmpty() && !selection.conditions().isEmpty()
                        ? actual.stream()
                        : differing.stream().map(actual::get);
        if (!call.isSnapshot() && suspects.anyMatch(Snapshot::canChange)) {
            text.append(
                    "\n  Arguments are kept by reference. If one was changed after the call, spy with snapshotArguments().");
        }
        return text.toString();
    }

    List<String> reasons() {
        List<String> reasons = new ArrayList<>();
        Restriction unmet = orElse(
                        () -> Optional.ofNullable(selection.unmetRestriction(call)), Optional.<Restriction>empty())
                .orElse(null);
        if (expected.size() != actual.size()) {
            reasons.add("expected " + expected.size() + (expected.size() == 1 ? " argument" : " arguments")
                    + " but there were " + actual.size());
        } else if (differing.isEmpty() && !selection.isAbout(call)) {
            reasons.add("it went to another overload, " + call.signature() + ", not " + selection.overload());
        } else if (differing.isEmpty() && unmet != null) {
            reasons.add(unmet.explain(call.origin()));
        } else if (differing.isEmpty()) {
            reasons.add(
                    selection.conditions().isEmpty()
                            ? "an argument has changed since the call"
                            : "it does not meet the where(...) condition");
        }
        differing.stream()
                .limit(MOST_DIFFERENCES)
                .forEach(i -> explain(expected.get(i), actual.get(i))
                        .forEach(line -> reasons.add("argument " + (i + 1) + line)));
        return reasons;
    }

    private static List<String> explain(@Nullable Object expected, @Nullable Object actual) {
        List<String> lines = orElse(
                () -> expected instanceof Matcher matcher
                        ? matcher.explain(actual)
                        : Differences.byEquals(expected, actual).lines(),
                List.of());
        return lines.isEmpty()
                ? List.of(": expected " + ValueText.of(expected) + " but was " + ValueText.of(actual))
                : lines;
    }

    private int wrongArguments() {
        return differing.size() + 2 * Math.abs(expected.size() - actual.size());
    }

    private double distance() {
        return differing.stream()
                .mapToDouble(i -> expected.get(i) instanceof Matcher matcher
                        ? matcher.distanceTo(actual.get(i))
                        : Differences.byEquals(expected.get(i), actual.get(i)).distance())
                .sum();
    }
}
