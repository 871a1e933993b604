package dev.crispy.internal.query;

import dev.crispy.api.Calls;
import dev.crispy.api.CrispyException;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.report.CheckedCalls;
import dev.crispy.internal.report.OrderFailure;
import dev.crispy.internal.spy.Require;
import dev.crispy.internal.text.ValueText;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Checks that calls came in an order, across spies. Other calls may come between, and each step needs a call of its own. */
public final class OrderExpectation extends Expectation {
    private int found;
    private @Nullable Call latest;

    private OrderExpectation() {}

    public static void verifyNow(Calls<?>[] steps) {
        List<CheckedCalls> evidence =
                views(steps).stream().map(CallsView::evidence).toList();
        int after = Integer.MIN_VALUE;
        for (int i = 0; i < evidence.size(); i++) {
            int earliest = after;
            Optional<Call> next = evidence.get(i).calls().stream()
                    .filter(call -> call.sequence() > earliest)
                    .filter(evidence.get(i).selection()::matches)
                    .min(Comparator.comparingInt(Call::sequence));
            if (next.isEmpty()) {
                throw OrderFailure.of(evidence, i, "");
            }
            after = next.get().sequence();
        }
    }

    public static void expect(Calls<?>[] steps) {
        new OrderExpectation()
                .declare(views(steps).stream().map(view -> view.chain).toList());
    }

    @Override
    void hear(Step step, Call call) {
        if (isNext(step, call) && step.selection.matches(call)) {
            synchronized (this) {
                if (isNext(step, call)) {
                    found++;
                    latest = call;
                }
            }
        }
    }

    @Override
    synchronized void judge() {
        if (found < steps.size()) {
            throw OrderFailure.of(steps.stream().map(Step::evidence).toList(), found, declaration);
        }
    }

    private synchronized boolean isNext(Step step, Call call) {
        return found < steps.size()
                && steps.get(found) == step
                && (latest == null || latest.sequence() != call.sequence());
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
