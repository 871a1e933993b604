package dev.crispy.internal.query;

import dev.crispy.api.Calls;
import dev.crispy.api.CrispyException;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.report.CheckedCalls;
import dev.crispy.internal.report.OrderFailure;
import dev.crispy.internal.spy.Require;
import dev.crispy.internal.text.ValueText;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;

/** Checks that calls came in an order, across spies. Other calls may come between, and each step needs a call of its own. */
public final class OrderExpectation extends Expectation {

    private OrderExpectation() {}

    public static void verifyNow(Calls<?>[] steps) {
        List<CheckedCalls> evidence =
                views(steps).stream().map(CallsView::evidence).toList();
        int found = inOrder(evidence.stream()
                .map(step ->
                        step.calls().stream().filter(step.selection()::matches).toList())
                .toList());
        if (found < steps.length) {
            throw OrderFailure.of(evidence, found, "");
        }
    }

    public static void expect(Calls<?>[] steps) {
        new OrderExpectation()
                .declare(views(steps).stream().map(view -> view.chain).toList());
    }

    @Override
    void judge() {
        int found = inOrder(steps.stream().map(Step::heard).toList());
        if (found < steps.size()) {
            throw OrderFailure.of(steps.stream().map(Step::evidence).toList(), found, declaration);
        }
    }

    /** How many steps, from the first, have a matching call after that of the step before. */
    private static int inOrder(List<List<Call>> matching) {
        int after = Integer.MIN_VALUE;
        for (int i = 0; i < matching.size(); i++) {
            int earliest = after;
            OptionalInt next = matching.get(i).stream()
                    .mapToInt(Call::sequence)
                    .filter(each -> each > earliest)
                    .min();
            if (next.isEmpty()) {
                return i;
            }
            after = next.getAsInt();
        }
        return matching.size();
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
