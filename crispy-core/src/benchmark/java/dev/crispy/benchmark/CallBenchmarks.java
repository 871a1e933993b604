package dev.crispy.benchmark;

import static dev.crispy.Crispy.allCallers;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.times;
import static dev.crispy.measuring.Jvm.check;

import dev.crispy.Args;
import dev.crispy.CrispyWorld;
import java.util.concurrent.CompletableFuture;
import org.easymock.EasyMock;
import org.mockito.Mockito;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.Level;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One operation is one call. A batch of calls fills a log, which is checked and emptied outside the measurement. */
public class CallBenchmarks {
    private static final int BATCH = 100_000;

    @State(Scope.Benchmark)
    public abstract static class Spied {
        final Till till = new Till();

        @TearDown(Level.Invocation)
        public void checkAndReset() {
            check(spy(till).countReceived("add", "tea", 2) == calls(), "Crispy lost calls");
            CrispyWorld.reset();
        }

        int calls() {
            return BATCH;
        }
    }

    public static class CrispySpy extends Spied {
        @Setup
        public void setUp() {
            spyInto(till);
        }
    }

    public static class CrispyAllCallers extends Spied {
        @Setup
        public void setUp() {
            spyInto(till, allCallers());
        }
    }

    public static class CrispyShared extends CrispySpy {
        @Override
        int calls() {
            return 2 * BATCH;
        }
    }

    @State(Scope.Benchmark)
    public static class MockitoSpy {
        final Till till = Mockito.spy(new Till());

        @TearDown(Level.Invocation)
        public void checkAndReset() {
            check(Mockito.mockingDetails(till).getInvocations().size() == calls(), "Mockito lost calls");
            Mockito.clearInvocations(till);
        }

        int calls() {
            return BATCH;
        }
    }

    public static class MockitoShared extends MockitoSpy {
        @Override
        int calls() {
            return 2 * BATCH;
        }
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public int loggedCallCrispy(CrispySpy state) {
        return batch(state.till);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public int loggedCallCrispyAllCallers(CrispyAllCallers state) {
        return batch(state.till);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public int loggedCallMockito(MockitoSpy state) {
        return batch(state.till);
    }

    @Benchmark
    @OperationsPerInvocation(2 * BATCH)
    public int twoThreadsCrispy(CrispyShared state) {
        return twoBatches(state.till);
    }

    @Benchmark
    @OperationsPerInvocation(2 * BATCH)
    public int twoThreadsMockito(MockitoShared state) {
        return twoBatches(state.till);
    }

    @State(Scope.Benchmark)
    public static class CrispyDouble {
        final Till.Prices prices = doubleOf(Till.Prices.class);

        @Setup(Level.Invocation)
        public void stub() {
            spy(prices).when(p -> p.priceOf("tea")).returns(7);
        }

        @TearDown(Level.Invocation)
        public void checkAndReset() {
            check(spy(prices).countReceived("priceOf") == BATCH, "Crispy lost calls");
            CrispyWorld.reset();
        }
    }

    @State(Scope.Benchmark)
    public static class MockitoDouble {
        final Till.Prices prices = Mockito.mock(Till.Prices.class);

        @Setup(Level.Invocation)
        public void stub() {
            Mockito.when(prices.priceOf("tea")).thenReturn(7);
        }

        @TearDown(Level.Invocation)
        public void checkAndReset() {
            check(Mockito.mockingDetails(prices).getInvocations().size() == BATCH, "Mockito lost calls");
            Mockito.reset(prices);
        }
    }

    @State(Scope.Benchmark)
    public static class EasyMockDouble {
        final Till.Prices prices = EasyMock.mock(Till.Prices.class);

        @Setup(Level.Invocation)
        public void stub() {
            EasyMock.expect(prices.priceOf("tea")).andReturn(7).times(BATCH);
            EasyMock.replay(prices);
        }

        @TearDown(Level.Invocation)
        public void checkAndReset() {
            EasyMock.verify(prices);
            EasyMock.reset(prices);
        }
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public int stubbedCallCrispy(CrispyDouble state) {
        return batch(state.prices);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public int stubbedCallMockito(MockitoDouble state) {
        return batch(state.prices);
    }

    @Benchmark
    @OperationsPerInvocation(BATCH)
    public int stubbedCallEasyMock(EasyMockDouble state) {
        return batch(state.prices);
    }

    /** Another instance of the class is spied on all the while, which is the slower case. */
    @State(Scope.Benchmark)
    public static class CrispyBystander {
        final Till spied = new Till();
        Till till = new Till();

        @Setup
        public void setUp() {
            spyInto(spied);
        }

        @TearDown
        public void checkWoven() {
            spied.add("tea", 2);
            check(spy(spied).receivedOnce("add"), "Crispy logged the wrong calls");
        }
    }

    @State(Scope.Benchmark)
    public static class MockitoBystander {
        final Till spied = Mockito.spy(new Till());
        Till till = new Till();

        @TearDown
        public void checkWoven() {
            spied.add("tea", 2);
            Mockito.verify(spied).add("tea", 2);
        }
    }

    @Benchmark
    public int unspiedInstanceCrispy(CrispyBystander state) {
        return state.till.add("tea", 2);
    }

    @Benchmark
    public int unspiedInstanceMockito(MockitoBystander state) {
        return state.till.add("tea", 2);
    }

    @Benchmark
    public void smallTestCrispy() {
        Till till = new Till();
        spyInto(till);
        for (int i = 0; i < 5; i++) {
            till.add("tea", 2);
        }
        spy(till).on(t -> t.add("tea", 2)).verify(times(5));
        CrispyWorld.reset();
    }

    @Benchmark
    public void smallTestMockito() {
        Till till = Mockito.spy(new Till());
        for (int i = 0; i < 5; i++) {
            till.add("tea", 2);
        }
        Mockito.verify(till, Mockito.times(5)).add("tea", 2);
        Mockito.reset(till);
    }

    @Benchmark
    public void matchersCrispy(CrispyPlainDouble state) {
        spy(state.prices).when(p -> p.priceOf(Args.any())).returns(7);
        check(state.prices.priceOf("tea") == 7, "The stub did not answer");
        spy(state.prices)
                .on(p -> p.priceOf(Args.that(item -> item.length() == 3)))
                .verify(times(1));
        CrispyWorld.reset();
    }

    @Benchmark
    @SuppressWarnings("DirectInvocationOnMock")
    public void matchersMockito(MockitoPlainDouble state) {
        Mockito.when(state.prices.priceOf(Mockito.any())).thenReturn(7);
        check(state.prices.priceOf("tea") == 7, "The stub did not answer");
        Mockito.verify(state.prices).priceOf(Mockito.argThat(item -> item.length() == 3));
        Mockito.reset(state.prices);
    }

    @State(Scope.Benchmark)
    public static class CrispyPlainDouble {
        final Till.Prices prices = doubleOf(Till.Prices.class);
    }

    @State(Scope.Benchmark)
    public static class MockitoPlainDouble {
        final Till.Prices prices = Mockito.mock(Till.Prices.class);
    }

    private static int batch(Till till) {
        int sum = 0;
        for (int i = 0; i < BATCH; i++) {
            sum += till.add("tea", 2);
        }
        return sum;
    }

    private static int twoBatches(Till till) {
        CompletableFuture<Integer> other = CompletableFuture.supplyAsync(() -> batch(till));
        return batch(till) + other.join();
    }

    private static int batch(Till.Prices prices) {
        int sum = 0;
        for (int i = 0; i < BATCH; i++) {
            sum += prices.priceOf("tea");
        }
        check(sum == 7 * BATCH, "The stub did not answer");
        return sum;
    }
}
