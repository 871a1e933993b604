package dev.crispy.internal.call.report;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.argument.snapshot.Snapshot;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.value.StatementText;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.FollowedResult;
import dev.crispy.internal.call.log.Outcome;
import dev.crispy.internal.call.log.StatementCall;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Collectors;

/** Prints calls for messages, shortening long lists. */
public final class CallText {
    private static final int HEAD = 10;
    private static final int TAIL = 5;

    private CallText() {}

    /** Prints {@code charge("card-7", 4200) -> Receipt[id=r-1]}. */
    static String withOutcome(Call call) {
        String outcome = outcome(call);
        return call + (outcome.isEmpty() ? "" : (hasResult(call) ? " -> " : " ") + outcome);
    }

    static String withCaller(Call call) {
        return withOutcome(call) + call.caller().map(line -> "    at " + line).orElse("");
    }

    /** The result, the exception, or nothing for a method that has no result. */
    static String outcome(Call call) {
        FollowedResult followed = call.followed();
        if (followed != null || call instanceof Outcome) {
            return followed != null ? followed.describe() : ((Outcome) call).describe();
        }
        if (!call.isFinished()) {
            return "(unfinished)";
        }
        if (call.thrown().isPresent()) {
            return "threw " + ValueText.of(call.thrown().get());
        }
        return hasResult(call) ? call.describeResult() : "";
    }

    /** Whether the call's line may show a value that has changed since. */
    static boolean mayHaveChanged(Call call) {
        try {
            FollowedResult followed = call.followed();
            return !call.isSnapshot()
                    && !(call instanceof StatementCall)
                    && (Arrays.stream(call.parameters(ArgumentView.IDENTITY)).anyMatch(Snapshot::canChange)
                            || (followed == null
                                    ? hasResult(call) && Snapshot.canChange(call.result())
                                    : followed.outcomes().stream().limit(1).anyMatch(Outcome::mayHaveChanged)));
        } catch (CrispyException noLongerKept) {
            return false;
        }
    }

    /** A heading and numbered lines; of many, the first and the last few. */
    static <T> String list(String heading, List<T> items, Function<T, String> printer) {
        StringBuilder text = new StringBuilder("\n" + heading + ":");
        for (int i = 0; i < items.size(); i++) {
            if (i == HEAD && items.size() > HEAD + TAIL + 1) {
                text.append("\n  ... ").append(items.size() - HEAD - TAIL).append(" more calls ...");
                i = items.size() - TAIL;
            }
            text.append("\n  ").append(i + 1).append(". ").append(printer.apply(items.get(i)));
        }
        return text.toString();
    }

    /** As {@link #list}, but statements with the same text share one line, which says how many they are and where they came from. */
    static String calls(String heading, List<Call> calls, Function<Call, String> printer) {
        if (calls.isEmpty() || !(calls.get(0) instanceof StatementCall)) {
            return list(heading, calls, printer);
        }
        Map<Object, List<Call>> byText = calls.stream()
                .collect(Collectors.groupingBy(
                        call -> String.valueOf(call.parameters(ArgumentView.IDENTITY)[0]),
                        LinkedHashMap::new,
                        Collectors.toList()));
        return list(
                heading,
                List.copyOf(byText.values()),
                same -> same.size() == 1 ? printer.apply(same.get(0)) : folded(same));
    }

    private static String folded(List<Call> same) {
        Call first = same.get(0);
        return same.size() + " x " + ValueText.label(StatementText.onOneLine(((StatementCall) first).text()))
                + same.stream()
                        .flatMap(call -> call.caller().stream())
                        .distinct()
                        .limit(3)
                        .map(line -> "    at " + line)
                        .collect(Collectors.joining());
    }

    /** Lists a spy's calls, with where they came from. */
    public static String history(String spy, List<Call> calls) {
        return calls.isEmpty()
                ? "\nThere were no calls to " + spy + "."
                : calls("All calls to " + spy, calls, CallText::withCaller);
    }

    private static boolean hasResult(Call call) {
        return !(call instanceof Outcome)
                && call.isFinished()
                && call.thrown().isEmpty()
                && !call.signature().isConstructor()
                && !call.signature().isVoid();
    }
}
