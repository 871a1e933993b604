package dev.crispy;

import static dev.crispy.Crispy.spyInto;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.IntSupplier;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

/** Drives a spy at random, beside a model of its log and an unspied twin. */
class SpyModelTests {
    enum Action {
        ADD,
        DIVIDE,
        ADD_TWICE,
        STUB,
        STUB_ONE_ARGUMENT,
        UNSTUB,
        STOP,
        RESTART,
        RESET,
        SPY_AGAIN
    }

    record Step(Action action, int number) {}

    static class Counter {
        int value;

        int add(int amount) {
            return value += amount;
        }

        int divide(int divisor) {
            return value /= divisor;
        }

        int addTwice(int amount) {
            return add(amount) + add(amount);
        }
    }

    /** Does by hand what the spy should do. */
    static class Twin extends Counter {
        final List<ReceivedMessage> log = new ArrayList<>();
        final Deque<IntFunction<Integer>> stubs = new ArrayDeque<>();
        boolean isStopped;

        @Override
        int add(int amount) {
            note("add", amount);
            return stubs.stream()
                    .map(stub -> stub.apply(amount))
                    .filter(Objects::nonNull)
                    .findFirst()
                    .orElseGet(() -> super.add(amount));
        }

        @Override
        int divide(int divisor) {
            note("divide", divisor);
            return super.divide(divisor);
        }

        @Override
        int addTwice(int amount) {
            note("addTwice", amount);
            return super.addTwice(amount);
        }

        void note(String method, int argument) {
            if (!isStopped) {
                log.add(ReceivedMessage.of(method, argument));
            }
        }

        void forget() {
            log.clear();
            stubs.clear();
            isStopped = false;
        }
    }

    @Provide
    Arbitrary<List<Step>> steps() {
        return Combinators.combine(
                        Arbitraries.of(Action.class), Arbitraries.integers().between(-2, 2))
                .as(Step::new)
                .list()
                .ofMaxSize(60);
    }

    @Property(seed = "4592", tries = 300)
    void aSpyBehavesAsItsModel(@ForAll("steps") List<Step> steps) {
        Counter counter = new Counter();
        Twin twin = new Twin();
        Spy<Counter> spy = spyInto(counter);
        for (Step step : steps) {
            int n = step.number();
            switch (step.action()) {
                case ADD -> assertThat(counter.add(n)).isEqualTo(twin.add(n));
                case ADD_TWICE -> assertThat(counter.addTwice(n)).isEqualTo(twin.addTwice(n));
                case DIVIDE -> assertThat(outcome(() -> counter.divide(n))).isEqualTo(outcome(() -> twin.divide(n)));
                case STUB -> both(() -> spy.stub("add", n), () -> twin.stubs.push(amount -> n));
                case STUB_ONE_ARGUMENT ->
                    both(
                            () -> spy.when(c -> c.add(n)).returns(100),
                            () -> twin.stubs.push(amount -> amount == n ? 100 : null));
                case UNSTUB -> both(() -> spy.unstub("add"), twin.stubs::clear);
                case STOP -> both(spy::stop, () -> twin.isStopped = true);
                case RESTART -> both(spy::restart, () -> twin.isStopped = false);
                case RESET -> both(CrispyWorld::reset, twin::forget);
                case SPY_AGAIN -> both(() -> spyInto(counter), twin::forget);
            }
            assertThat(spy.receivedMessages()).isEqualTo(twin.log);
            assertThat(spy.countReceived("add", n))
                    .isEqualTo(Collections.frequency(twin.log, ReceivedMessage.of("add", n)));
            assertThat(counter.value).isEqualTo(twin.value);
        }
        CrispyWorld.reset();
    }

    private static void both(Runnable onSpy, Runnable onModel) {
        onSpy.run();
        onModel.run();
    }

    private static Object outcome(IntSupplier call) {
        try {
            return call.getAsInt();
        } catch (ArithmeticException e) {
            return e.getClass();
        }
    }
}
