package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.except;
import static dev.crispy.Crispy.only;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.api.Stub;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Gateway;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.junit.CrispySettings;
import dev.crispy.testing.SystemProperty;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class StubbingTests {
    private final Cart cart = new Cart();
    private final Spy<Cart> spy = spyInto(cart, except("check"));

    @Test
    void theNewestMatchingStubWinsAndIsLogged() {
        spy.stub("add", 10);
        Stub<Object> tea = spy.on("add").with("tea", 1).returns(20);
        spy.on("add").with("rice", 1).callsOriginal();

        assertThat(List.of(cart.add("tea", 1), cart.add("jam", 1), cart.add("rice", 1)))
                .containsExactly(20, 10, 1);
        assertThat(spy.on("add").first().wasStubbed()).isTrue();
        tea.remove();
        assertThat(cart.add("tea", 1)).isEqualTo(10);
        spy.unstub("add");
        assertThat(cart.add("tea", 1)).isEqualTo(2);
    }

    @Test
    void answersComeInSequenceAndTheLastRepeats() {
        IllegalStateException failure = new IllegalStateException();
        spy.on("total")
                .returnsEach(List.of(1, 2))
                .then()
                .raises(failure)
                .then()
                .doesNothing()
                .then()
                .returns(5);

        assertThat(List.of(cart.total(), cart.total())).containsExactly(1L, 2L);
        assertThatThrownBy(cart::total).isSameAs(failure);
        assertThat(List.of(cart.total(), cart.total(), cart.total())).containsExactly(0L, 5L, 5L);
    }

    @Test
    void aDeclaredCheckedExceptionCanBeRaised() {
        Gateway gateway = doubleOf(Gateway.class);
        spy(gateway).on(Gateway::close).raises(new IOException("gone"));

        assertThatThrownBy(gateway::close).isExactlyInstanceOf(IOException.class);
    }

    @Test
    void anAnswerCallsTheOriginalWithOtherArgumentsAndNoSecondEntry() {
        spy.when(c -> c.add("tea", 0)).answers(call -> 10 * call.callOriginal("green " + call.argument(0), 1));
        List<String> items = new ArrayList<>();

        assertThat(cart.add("tea", 0)).isEqualTo(10);
        cart.each(items::add);

        assertThat(items).containsExactly("green tea");
        assertThat(spy.on("add").messages()).containsExactly(ReceivedMessage.of("add", "tea", 0));
    }

    interface Table {
        <T> T inTransaction(Supplier<T> work);

        int eachRow(String query, BiConsumer<String, Long> block, Iterable<String> columns);
    }

    @Test
    void yieldingCallsTheBlock() {
        Table table = doubleOf(Table.class);
        List<String> seen = new ArrayList<>();
        spy.on("each").yields("a").then().yieldsEach(List.of("b", "c")).then().answers(call -> call.callBlock("d"));
        spy(table).on("eachRow").yieldsEach(List.of(List.of("e", 1), new Object[] {"f", 2}));
        spy(table).on("inTransaction").yields();

        IntStream.range(0, 3).forEach(i -> cart.each(seen::add));

        assertThat(table.eachRow("all", (name, number) -> seen.add(name + number), List.of()))
                .isZero();
        assertThat(table.inTransaction(() -> "result")).isEqualTo("result");
        assertThat(seen).containsExactly("a", "b", "c", "d", "e1", "f2");
    }

    @Test
    void duringRemovesTheStubEvenIfTheBlockThrows() {
        assertThatThrownBy(() -> spy.on("name").returns("stubbed").during(() -> {
                    throw new IllegalStateException(cart.name());
                }))
                .hasMessage("stubbed");

        assertThat(cart.name()).isEqualTo("cart");
    }

    @Test
    void aMistakeInsideTheCodeUnderTestIsRaisedAgain() {
        Map<String, Runnable> mistakes = Map.of(
                "Cannot answer cart.total(): total() returns long, not \"x\" (String). Answer with a value of that type.",
                () -> spy.on("total").answers(call -> "x"),
                "Cannot call the original of cart.total(): (1) does not fit total(). Pass one value for each parameter.",
                () -> spy.on("total").answers(call -> call.callOriginal(1)),
                "Cannot call the block of cart.total(): it was given none. Narrow the stub with where(call -> call.block().isPresent()).",
                () -> spy.on("total").answers(call -> call.callBlock()),
                "Cannot match cart.total() against a stub or an expectation: a where(...) condition or an argument's equals threw CrispyException:"
                        + " Cannot read the outcome of total(): a stub or an expectation evaluates where(...) before the call runs. Check outcomes afterwards, with verify or await.",
                () -> spy.on("total").where(call -> call.result() != null).returns(1));

        mistakes.forEach((message, stubbing) -> {
            stubbing.run();
            assertThat(refusalOf(cart::total)).isEqualTo(message);
            assertThat(refusalOf(CrispyWorld::verify)).isEqualTo(message);
            CrispyWorld.reset();
        });
    }

    @Test
    void anAnswerWithoutAResultGivesTheEmptyValue() {
        List<Object> seen = new ArrayList<>();
        spy.on("add").runs(call -> seen.add(call.argument(0))).then().runs(call -> call.callOriginal());
        spy.on("clear").runs(call -> {
            throw new IllegalStateException("locked");
        });

        assertThat(List.of(cart.add("tea", 1), cart.add("jam", 1))).containsExactly(0, 0);
        assertThat(seen).containsExactly("tea");
        assertThat(cart.total()).isEqualTo(100);
        assertThatThrownBy(cart::clear).hasMessage("locked");
    }

    @Test
    void inStrictModeAnUnusedStubFailsTheTest() {
        SystemProperty.with("crispy.strict", "true", () -> {
            spyInto(cart).stub("name", "used");
            spy.on("total").returns(1).remove();
            cart.name();
            CrispyWorld.verify();

            spy.on("add").with("tea", 1).returns(2).during(cart::clear);
            assertThat(failureOf(CrispyWorld::verify)).isEqualTo("""
                    The stub for cart.add("tea", 1) was never used.
                      stubbed at StubbingTests.inStrictModeAnUnusedStubFailsTheTest
                    In strict mode every stub must answer a call. Remove it, correct its arguments, or end it with lenient().""");
            CrispyWorld.reset();
        });
    }

    @Test
    @CrispySettings(strict = true)
    void aLenientStubMayStayUnusedAndStillAnswers() {
        spy.on("total").returns(1).lenient();
        spy.on("name").returns("first").lenient().then().returns("second");
        CrispyWorld.verify();

        spy.on("clear").doesNothing();
        assertThat(failureOf(CrispyWorld::verify)).startsWith("The stub for cart.clear() was never used.");

        cart.clear();
        assertThat(cart.name() + cart.name()).isEqualTo("firstsecond");
    }

    @Test
    void stubbingWhileAnotherThreadCallsMixesNothingUp() throws Exception {
        spyInto(cart, only("name"));
        AtomicBoolean isDone = new AtomicBoolean();
        CountDownLatch isCalling = new CountDownLatch(1);
        CompletableFuture<Long> wrongAnswers = CompletableFuture.supplyAsync(() -> {
            long sum = 0;
            for (; !isDone.get(); isCalling.countDown()) {
                sum += cart.total();
            }
            return sum;
        });
        isCalling.await();

        for (int i = 0; i < 1_000; i++) {
            spy.when(Cart::name).returns("name " + i);
            assertThat(cart.name()).isEqualTo("name " + i);
        }
        isDone.set(true);

        assertThat(wrongAnswers.get()).isZero();
    }

    @Test
    @Timeout(30)
    void anAnswerMayWaitForAnotherThreadThatCallsTheSameSpy() {
        spy.on("name")
                .answers(call ->
                        "total " + CompletableFuture.supplyAsync(cart::total).get());

        assertThat(cart.name()).isEqualTo("total 0");
        assertThat(spy.receivedMessages())
                .extracting(ReceivedMessage::methodName, ReceivedMessage::isFinished)
                .containsExactly(tuple("name", true), tuple("total", true));
    }
}
