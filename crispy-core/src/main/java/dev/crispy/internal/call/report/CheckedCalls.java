package dev.crispy.internal.call.report;

import dev.crispy.api.Times;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.match.TransactionRestriction;
import java.time.Duration;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The calls that a check looked at, from which its failure message is built.
 *
 * @param name the spy's name
 * @param calls the calls that the check looked at
 * @param entries those calls, or the outcomes if that is what is selected
 * @param hint what the spy cannot see, or nothing; shown when no call was found
 */
public record CheckedCalls(
        Supplier<String> name, Selection selection, List<Call> calls, List<Call> entries, Supplier<String> hint) {

    public String spy() {
        return name.get();
    }

    /** Says that the count is wrong. */
    public AssertionError wrongCount(Times times, int count, List<Call> matching, String declaration) {
        String wanted = times.max() == 0
                ? "Expected no " + (selection.isOfOutcomes() ? "outcome of " : "call to ") + selection.describe(spy())
                : "Expected " + wanted() + " " + times;
        String actual = selection.isOfOutcomes()
                ? outcomesFound(count)
                : ", but it was " + (count == 0 ? neverReceived() : "received " + Times.times(count));
        return failure(wanted + actual + ".", declaration, times, count, matching);
    }

    /** Says that too few calls finished in time. */
    public AssertionError timedOut(int count, Duration timeout, int finished, List<Call> matching) {
        String actual = matching.isEmpty()
                ? (selection.isOfOutcomes() ? outcomesFound(0) : ", but it was " + neverReceived())
                : ", but " + finished + " finished"
                        + (finished < matching.size() ? " and " + (matching.size() - finished) + " had not" : "");
        return failure(
                "Expected " + wanted() + " to finish " + Times.times(count) + " within " + timeout.toMillis() + " ms"
                        + actual + ".",
                "",
                Times.atLeast(count),
                finished,
                matching);
    }

    /** The hint on a line of its own, or nothing. */
    String hintLine() {
        String text = hint.get();
        return text.isEmpty() ? "" : "\n" + text;
    }

    String neverReceived() {
        return !selection.restrictions().isEmpty() && calls.stream().anyMatch(selection::matchesArguments)
                ? "never received that way"
                : "never received";
    }

    String wanted() {
        return (selection.isOfOutcomes() ? "an outcome of " : "") + selection.describe(spy());
    }

    /** Says what became of the calls, as the second half of a sentence that starts with "Expected ...". */
    String outcomesFound(int count) {
        List<Call> origins = calls.stream().filter(selection::matchesArguments).toList();
        long all = entries.stream().filter(selection::matchesArguments).count();
        if (origins.isEmpty() && all == 0) {
            return ", but it was never received";
        }
        String called = ": it was called " + (origins.isEmpty() ? "before this test" : Times.times(origins.size()));
        return all == 0
                ? called
                        + (origins.stream().anyMatch(call -> call.followed() != null)
                                ? ", but never subscribed to"
                                : ", but returned nothing to follow")
                : called + ", with " + all + (all == 1 ? " outcome" : " outcomes")
                        + (all == count ? "" : ", of which " + count + " counted");
    }

    Optional<NearMiss> nearMiss() {
        return NearMiss.among(
                entries().isEmpty()
                        ? calls.stream()
                                .filter(call -> !selection.matchesArguments(call))
                                .toList()
                        : entries(),
                selection);
    }

    private AssertionError failure(String headline, String declaration, Times times, int count, List<Call> matching) {
        CallPrinter printer = new CallPrinter(this::transactionOf);
        StringBuilder text = new StringBuilder(headline + declaration);
        if (!matching.isEmpty()) {
            String heading = selection.isOfOutcomes() ? "Matching outcomes" : "Matching calls";
            text.append(printer.calls(heading, matching, printer::withCaller));
        }
        Optional<NearMiss> miss = count < times.min() ? nearMiss() : Optional.empty();
        miss.ifPresent(near -> text.append(near.explain(printer)));
        if (calls.isEmpty() && matching.isEmpty() && miss.isEmpty()) {
            text.append("\nThere were no calls to ").append(spy()).append(declaration.isEmpty() ? "." : " since then.");
        }
        boolean showsCallers = matching.isEmpty() && miss.isEmpty();
        Set<Call> listed = Collections.newSetFromMap(new IdentityHashMap<>());
        matching.forEach(call -> listed.add(call.origin()));
        if (listed.size() < calls.size()) {
            text.append(printer.remaining(
                    spy(), calls, listed::contains, showsCallers ? printer::withCaller : printer::withOutcome));
        }
        if (matching.isEmpty()
                && !(selection.isAboutTransactions() && calls.stream().anyMatch(selection::matchesArguments))) {
            text.append(hintLine());
        }
        NearMiss near = miss.orElse(null);
        if (near != null
                && matching.isEmpty()
                && !near.expectedText().equals(near.call().toString())) {
            return Failures.of(text.toString(), near.expectedText(), near.call().toString(), printer);
        }
        return Failures.of(text.toString(), wanted() + " " + times, wanted() + " " + Times.times(count), printer);
    }

    /** What became of the call's transaction, if that is what the check is about. */
    private String transactionOf(Call call) {
        if (!selection.isAboutTransactions() || !selection.matchesArguments(call)) {
            return "";
        }
        return "    [" + TransactionRestriction.describe(call) + "]";
    }
}
