package dev.crispy.internal.query;

import dev.crispy.api.Times;
import dev.crispy.internal.log.Call;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicInteger;

/** Wants a number of calls. */
final class CountExpectation extends Expectation {
    private static final int MOST_SHOWN = 15;

    private final Times times;
    private final AtomicInteger count = new AtomicInteger();
    private final Queue<Call> shown = new ConcurrentLinkedQueue<>();

    private CountExpectation(Times times) {
        this.times = times;
    }

    static void declare(CallChain chain, Times times) {
        new CountExpectation(times).declare(List.of(chain));
    }

    @Override
    void hear(Step step, Call call) {
        if (step.selection.matches(call) && count.incrementAndGet() <= MOST_SHOWN) {
            shown.add(call);
        }
    }

    @Override
    void judge() {
        int heard = count.get();
        if (heard < times.min() || heard > times.max()) {
            throw steps.get(0).evidence().wrongCount(times, heard, List.copyOf(shown), declaration);
        }
    }
}
