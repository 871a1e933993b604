package dev.crispy.internal.query;

import dev.crispy.api.Calls;
import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.report.CheckedCalls;
import dev.crispy.internal.call.report.OrderFailure;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.query.bind.PendingMatchers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Checks that calls came in an order, across spies. Other calls may come between, and each step needs a call of its own. */
public final class OrderExpectation extends Expectation {

    private OrderExpectation() {}

    public static void verifyNow(Calls<?>[] steps) {
        PendingMatchers.ofThisThread().requireNone();
        List<CheckedCalls> evidence =
                views(steps).stream().map(CallsView::evidence).toList();
        List<Call> found = inOrder(evidence.stream()
                .map(step -> step.entries().stream()
                        .filter(step.selection()::matches)
                        .toList())
                .toList());
        if (found.size() < steps.length) {
            throw OrderFailure.of(evidence, found.size(), "");
        }
        for (int i = 0; i < steps.length; i++) {
            evidence.get(i).selection().capture(found.get(i));
            ((CallsView<?>) steps[i]).cover(List.of(found.get(i)));
        }
    }

    public static void expect(Calls<?>[] steps) {
        new OrderExpectation().declare(views(steps).stream().map(CallsView::use).toList());
    }

    @Override
    List<Call> covered() {
        return inOrder(steps.stream().map(Step::heard).toList());
    }

    @Override
    void judge() {
        int found = covered().size();
        if (found < steps.size()) {
            throw OrderFailure.of(steps.stream().map(Step::evidence).toList(), found, declaration);
        }
    }

    /** For each step, the first matching call after that of the step before, as far as there is one. */
    private static List<Call> inOrder(List<List<Call>> matching) {
        List<Call> found = new ArrayList<>();
        for (List<Call> calls : matching) {
            int after = found.isEmpty()
                    ? Integer.MIN_VALUE
                    : found.get(found.size() - 1).sequence();
            Optional<Call> next =
                    calls.stream().filter(call -> call.sequence() > after).min(Comparator.comparingInt(Call::sequence));
            if (next.isEmpty()) {
                break;
            }
            found.add(next.get());
        }
        return found;
    }

    private static List<CallsView<?>> views(Calls<?>[] steps) {
        if (Require.notNull(steps, "the steps").length == 0) {
            throw new CrispyException(
                    "Cannot check an order of no calls. Give the steps, such as spy(a).on(\"open\"), spy(b).on(\"close\").");
        }
        List<CallsView<?>> views = new ArrayList<>();
        for (Calls<?> step : steps) {
            if (!(step instanceof CallsView<?> view)) {
                throw new CrispyException("Cannot use " + ValueText.of(step)
                        + " as a step: it is no selection of a spy. Make each step with on(...) or when(...).");
            }
            views.add(view);
        }
        return views;
    }
}
