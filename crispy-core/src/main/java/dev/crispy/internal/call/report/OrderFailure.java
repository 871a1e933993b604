package dev.crispy.internal.call.report;

import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Says that calls did not come in the wanted order. */
public final class OrderFailure {

    private OrderFailure() {}

    /** Builds the failure for an order whose first {@code found} steps were met, but not the next. */
    public static AssertionError of(List<CheckedCalls> steps, int found, String declaration) {
        CallPrinter printer = new CallPrinter();
        CheckedCalls missing = steps.get(found);
        boolean cameEarly = missing.entries().stream().anyMatch(missing.selection()::matches);
        StringBuilder text = new StringBuilder("Expected " + missing.wanted());
        text.append(found == 0 ? " first" : " after " + steps.get(found - 1).wanted());
        text.append(
                        cameEarly && found > 0
                                ? ", but it was not received after that."
                                : missing.selection().isOfOutcomes()
                                        ? missing.outcomesFound(0) + "."
                                        : ", but it was " + missing.neverReceived() + ".")
                .append(declaration);
        text.append(CallPrinter.list("Wanted order", steps, CheckedCalls::wanted));
        if (!cameEarly) {
            missing.nearMiss().ifPresent(near -> text.append(near.explain(printer)));
        }
        SortedMap<Integer, NamedCall> calls = new TreeMap<>();
        steps.forEach(step ->
                step.calls().forEach(call -> calls.putIfAbsent(call.sequence(), new NamedCall(step.spy(), call))));
        List<NamedCall> rest = calls.values().stream()
                .filter(each -> !printer.hasPrinted(each.call()))
                .toList();
        if (calls.isEmpty()) {
            text.append("\nThere were no calls to these spies.");
        } else if (!rest.isEmpty()) {
            String heading = (rest.size() == calls.size() ? "All" : "Other") + " calls to these spies";
            text.append(CallPrinter.list(heading, rest, each -> each.withCaller(printer)));
        }
        if (!cameEarly) {
            text.append(missing.hintLine());
        }
        return Failures.of(
                text.toString(),
                steps.stream().map(CheckedCalls::wanted).collect(Collectors.joining("\n")),
                calls.values().stream().limit(50).map(NamedCall::toString).collect(Collectors.joining("\n")),
                printer);
    }
}
