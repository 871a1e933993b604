package dev.crispy.internal.call.report;

import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.value.StatementText;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.StatementCall;
import dev.crispy.internal.call.log.StatementOrigin;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Prints the calls of one failure. It remembers what it has printed, so that no call appears twice and no two statements
 * look alike, in the message and in the trace that follows it.
 */
public final class CallPrinter {
    private static final int HEAD = 10;
    private static final int TAIL = 5;
    private static final String GAP = "    ";

    /** The printed calls, by their logs and numbers. It must not keep them alive, since it lasts as long as the failure. */
    private final Set<List<Integer>> printed = new HashSet<>();

    /** For each short form, the statements that have it. */
    private final Map<String, List<String>> statements = new HashMap<>();

    private Function<Call, String> remark;

    CallPrinter() {
        this(call -> "");
    }

    /** The function gives what to add to a call's line in a list. */
    CallPrinter(Function<Call, String> remark) {
        this.remark = remark;
    }

    /** Lists a spy's calls, with where they came from. */
    public static String history(String spy, List<Call> calls) {
        CallPrinter printer = new CallPrinter();
        return calls.isEmpty()
                ? "\nThere were no calls to " + spy + "."
                : printer.calls("All calls to " + spy, calls, printer::withCaller);
    }

    /** Lets go of the check whose message is complete. */
    CallPrinter finished() {
        remark = call -> "";
        return this;
    }

    boolean hasPrinted(Call call) {
        return printed.contains(keyOf(call));
    }

    /** Prints {@code charge("card-7", 4200) -> Receipt[id=r-1]}. */
    String withOutcome(Call call) {
        printed.add(keyOf(call));
        return lineOf(call);
    }

    String withCaller(Call call) {
        if (call instanceof StatementCall statement
                && !statement.source().activity().isEmpty()) {
            return withOutcome(call) + GAP + statement.source().activity();
        }
        return withOutcome(call) + call.caller().map(line -> GAP + "at " + line).orElse("");
    }

    /** As {@link #withOutcome}, but the call does not count as printed. */
    String lineOf(Call call) {
        if (call instanceof StatementCall statement) {
            return call.methodName() + "(" + ValueText.of(textOf(statement), 1_000) + ", " + valuesOf(statement) + ")"
                    + CallText.ending(call);
        }
        return call + CallText.ending(call);
    }

    /** Lists those of the calls that are in no earlier list or line, under a heading that says whether they are all. */
    String remaining(String spy, List<Call> calls, Predicate<Call> isListed, Function<Call, String> printer) {
        List<Call> rest = calls.stream()
                .filter(call -> !isListed.test(call) && !hasPrinted(call))
                .toList();
        return rest.isEmpty()
                ? ""
                : calls((rest.size() == calls.size() ? "All" : "Other") + " calls to " + spy, rest, printer);
    }

    /** As {@link #list}, but statements with the same text share one line, which says how many they are and where they came from. */
    String calls(String heading, List<Call> calls, Function<Call, String> line) {
        Function<Call, String> printer = call -> line.apply(call) + remark.apply(call);
        if (calls.isEmpty() || !(calls.get(0) instanceof StatementCall)) {
            return list(heading, calls, printer);
        }
        Map<String, List<StatementCall>> byText = calls.stream()
                .map(StatementCall.class::cast)
                .collect(Collectors.groupingBy(StatementCall::text, LinkedHashMap::new, Collectors.toList()));
        return list(
                heading,
                List.copyOf(byText.values()),
                same -> same.size() == 1 ? printer.apply(same.get(0)) : folded(same));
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

    static String valuesOf(StatementCall statement) {
        return ValueText.of(statement.parameters(ArgumentView.STATE)[1]);
    }

    /** Where most of these statements came from: what was running, and then the application's lines down to the loop. */
    static List<String> originOf(List<StatementCall> same) {
        StatementOrigin usual = same.stream()
                .map(StatementCall::source)
                .filter(origin -> !origin.equals(StatementOrigin.UNKNOWN))
                .collect(Collectors.groupingBy(origin -> origin, LinkedHashMap::new, Collectors.counting()))
                .entrySet()
                .stream()
                .max(Map.Entry.comparingByValue())
                .map(Map.Entry::getKey)
                .orElse(StatementOrigin.UNKNOWN);
        return Stream.concat(
                        Stream.of(usual.activity()).filter(activity -> !activity.isEmpty()),
                        usual.lines().stream().map(line -> "at " + line))
                .toList();
    }

    /** The short form of the text. If another statement has that form already, it also says where this one differs. */
    String textOf(StatementCall statement) {
        String text = statement.text();
        String shortened = StatementText.shortened(text);
        List<String> alike = statements.computeIfAbsent(shortened, unused -> new ArrayList<>());
        if (!alike.contains(text)) {
            alike.add(text);
        }
        int variant = alike.indexOf(text);
        if (variant == 0) {
            return shortened;
        }
        return shortened + " /* variant " + (variant + 1) + ", with: "
                + StatementText.differenceFrom(alike.get(0), text) + " */";
    }

    private String folded(List<StatementCall> same) {
        same.forEach(statement -> printed.add(keyOf(statement)));
        String text = ValueText.label(textOf(same.get(0)), 1_000)
                + same.stream().map(remark).distinct().limit(3).collect(Collectors.joining());
        List<String> origin = originOf(same);
        return same.size() + " x " + text + (origin.isEmpty() ? "" : GAP + String.join("\n" + GAP + GAP, origin));
    }

    private static List<Integer> keyOf(Call call) {
        return List.of(
                System.identityHashCode(call.origin().log()), call.origin().sequence());
    }
}
