package dev.crispy;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Trace;
import dev.crispy.junit.CrispyExtension;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.Executors;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class TraceDataTests {
    static class Stock {
        int take(String item) throws IOException {
            if (item.isEmpty()) {
                throw new IOException("no item");
            }
            return 1;
        }

        void count() {}
    }

    record Till(Stock stock) {
        int sell(String item) throws IOException {
            return stock.take(item);
        }
    }

    private final Stock stock = new Stock();
    private final Till till = new Till(stock);

    @BeforeEach
    void spyOnBoth() {
        spyInto(stock);
        spyInto(till);
    }

    @Test
    void listsOnlyTheCallsOfTheAction() throws IOException {
        till.sell("before");
        Trace trace = CrispyWorld.trace(() -> till.sell("tea"));
        till.sell("after");

        assertThat(trace.messages())
                .extracting(ReceivedMessage::spyName, Object::toString)
                .containsExactly(tuple("till", "sell(\"tea\")"), tuple("stock", "take(\"tea\")"));
        assertThat(trace.messages().get(0).parent()).isEmpty();
        assertThat(trace.messages().get(1).parent())
                .containsSame(trace.messages().get(0));
        assertThat(trace.messages().get(1).transaction()).isEmpty();
        assertThat(CrispyWorld.trace().messages()).hasSize(6);
    }

    @Test
    void includesASpyThatTheActionMakes() {
        Trace trace = CrispyWorld.trace(() -> {
            Stock other = new Stock();
            spyInto(other);
            other.count();
        });

        assertThat(trace.outline()).isEqualTo("stock.count\n");
    }

    @Test
    void letsACheckedExceptionThrough() {
        assertThatThrownBy(() -> CrispyWorld.trace(() -> till.sell(""))).isExactlyInstanceOf(IOException.class);
    }

    @Test
    void narrowsASelection() throws IOException {
        till.sell("before");
        Trace trace = CrispyWorld.trace(() -> till.sell("tea"));

        spy(stock).on("take").within(trace).verify(once());
        assertThat(failureOf(
                        () -> spy(stock).on("take").with("before").within(trace).verify(once())))
                .contains("within the trace once, but it was never received that way", "it is not in the trace");
    }

    @Test
    void outlinesEachThreadTogetherWhicheverRanFirst() {
        Callable<Integer> sale = () -> till.sell("tea");
        Callable<Object> count = Executors.callable(stock::count);

        for (List<Callable<?>> order : List.of(List.<Callable<?>>of(sale, count), List.<Callable<?>>of(count, sale))) {
            Trace trace = CrispyWorld.trace(() -> {
                for (Callable<?> work : order) {
                    FutureTask<?> task = new FutureTask<>(work);
                    new Thread(task).start();
                    task.get();
                }
                assertThatThrownBy(() -> till.sell("")).hasMessage("no item");
            });

            assertThat(trace.outline()).isEqualTo("""
                    till.sell threw IOException
                      stock.take threw IOException
                    stock.count
                    till.sell
                      stock.take
                    """);
        }
    }

    @Test
    void isNeverCutButRefusesPastItsLimit() {
        Trace whole = CrispyWorld.trace(() -> IntStream.range(0, 100_000).forEach(i -> stock.count()));
        stock.count();

        assertThat(whole.outline()).hasLineCount(100_000);
        assertThat(refusalOf(() -> CrispyWorld.trace().outline())).contains("100001 calls", "the limit is 100000");
        assertThat(refusalOf(() -> CrispyWorld.trace().messages())).contains("the limit is 100000");
    }

    @Test
    void refusesWhatCouldNeverMatch() {
        Trace trace = CrispyWorld.trace(stock::count);

        assertThat(refusalOf(() -> spy(stock).on("take").within(trace).returns(2)))
                .contains("the trace is over");
        assertThat(refusalOf(() -> spy(stock).on("take").within(trace).expect(never())))
                .contains("the trace is over");
        assertThat(refusalOf(() -> CrispyWorld.trace(CrispyWorld::reset))).contains("calls CrispyWorld.reset()");
        spyInto(stock);
        assertThat(refusalOf(() -> spy(stock).on("count").within(trace).verify(never())))
                .contains("from before a reset");
    }

    @Test
    void refusesChecksAboutTransactionsOutsideSpring() {
        assertThat(refusalOf(() -> spy(stock).on("take").inTransaction().verify(never())))
                .contains("Make this a Spring test");
    }
}
