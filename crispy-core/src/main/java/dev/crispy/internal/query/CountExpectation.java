package dev.crispy.internal.query;

import dev.crispy.api.Times;
import dev.crispy.internal.call.log.Call;
import java.util.List;

/** The expectation of {@code expect(times)}: a selection must match a certain number of calls. */
final class CountExpectation extends Expectation {
    private final Times times;

    private CountExpectation(Times times) {
        this.times = times;
    }

    static void declare(CallChain chain, Times times) {
        new CountExpectation(times).declare(List.of(chain));
    }

    @Override
    List<Call> covered() {
        return steps.get(0).heard();
    }

    @Override
    void judge() {
        List<Call> heard = steps.get(0).heard();
        if (heard.size() < times.min() || heard.size() > times.max()) {
            throw steps.get(0).evidence().wrongCount(times, heard.size(), heard, declaration);
        }
    }
}
