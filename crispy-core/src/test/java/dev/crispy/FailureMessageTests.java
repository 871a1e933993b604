package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.expectInOrder;
import static dev.crispy.Crispy.only;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.verifyInOrder;
import static dev.crispy.api.Times.atLeast;
import static dev.crispy.api.Times.atMost;
import static dev.crispy.api.Times.between;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.times;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.crispy.api.Calls;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Checkout;
import dev.crispy.fixtures.Gateway;
import dev.crispy.fixtures.Receipt;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Jit;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.opentest4j.AssertionFailedError;

@ExtendWith(CrispyExtension.class)
class FailureMessageTests {
    private final Gateway gateway = doubleOf(Gateway.class, Map.of("authorize", true, "charge", new Receipt("r-1")));
    private final Checkout checkout = new Checkout(gateway);
    private final Cart cart = new Cart();

    @Test
    void aMissingCallShowsTheClosestOne() {
        checkout.place("card-7", 4250);

        assertThat(failureOf(
                        () -> spy(gateway).on(g -> g.charge("card-7", 4200)).verify(once())))
                .isEqualTo("""
                Expected gateway.charge("card-7", 4200) once, but it was never received.
                Closest call:
                  charge("card-7", 4250) -> Receipt[id=r-1]    at Checkout.place
                  argument 2: expected 4200 but was 4250
                Other calls to gateway:
                  1. authorize("card-7") -> true""");
    }

    @Test
    void aFailureHasValuesForADiffAndStartsAtTheUsersLine() {
        checkout.place("card-7", 4250);

        AssertionFailedError failure = catchThrowableOfType(
                AssertionFailedError.class,
                () -> spy(gateway).on("charge").with("card-7", 4200).verify());

        assertThat(failure.getExpected().getValue()).isEqualTo("charge(\"card-7\", 4200)");
        assertThat(failure.getActual().getValue()).isEqualTo("charge(\"card-7\", 4250)");
        assertThat(failure.getStackTrace()[0].getClassName())
                .isEqualTo(getClass().getName());
        assertThat(failure.getStackTrace())
                .noneMatch(frame -> frame.getClassName().startsWith("dev.crispy.internal"));
    }

    @Test
    void tooManyCallsShowWhereEachCameFrom() {
        checkout.place("a", 1);
        gateway.authorize("b");

        assertThat(failureOf(() -> spy(gateway).on("authorize").verify(never())))
                .isEqualTo("""
                Expected no call to gateway.authorize(...), but it was received twice.
                Matching calls:
                  1. authorize("a") -> true    at Checkout.place
                  2. authorize("b") -> true    at FailureMessageTests.tooManyCallsShowWhereEachCameFrom
                Other calls to gateway:
                  1. charge("a", 1) -> Receipt[id=r-1]""");
    }

    @Test
    void everyCountPassesAndFails() {
        IntStream.range(0, 3).forEach(i -> gateway.authorize("a"));
        Calls<Object> calls = spy(gateway).on("authorize");

        List.of(times(3), atLeast(3), atMost(3), between(3, 4), between(2, 3)).forEach(calls::verify);
        assertThat(Stream.of(once(), twice(), times(4), atLeast(4), atMost(2), between(4, 5))
                        .map(times -> failureOf(() -> calls.verify(times))
                                .lines()
                                .findFirst()
                                .orElseThrow()))
                .containsExactlyElementsOf(Stream.of(
                                "once",
                                "twice",
                                "4 times",
                                "at least 4 times",
                                "at most twice",
                                "between 4 and 5 times")
                        .map(wanted -> "Expected gateway.authorize(...) " + wanted + ", but it was received 3 times.")
                        .toList());
    }

    @Test
    void firstAndLastFailLikeVerify() {
        gateway.authorize("a");
        String message = """
                Expected gateway.close() at least once, but it was never received.
                All calls to gateway:
                  1. authorize("a") -> true    at FailureMessageTests.firstAndLastFailLikeVerify""";

        assertThat(failureOf(() -> spy(gateway).on("close").first())).isEqualTo(message);
        assertThat(failureOf(() -> spy(gateway).on("close").last())).isEqualTo(message);
    }

    @Test
    void anOrderNamesTheStepThatBrokeIt() {
        spyInto(checkout);
        checkout.place("a", 1);
        verifyInOrder(spy(checkout).on("place"), spy(gateway).on("charge"));

        assertThat(failureOf(() -> verifyInOrder(
                        spy(checkout).on("place"),
                        spy(gateway).on("charge"),
                        spy(gateway).on("authorize"))))
                .isEqualTo("""
                Expected gateway.authorize(...) after gateway.charge(...), but it was not received after that.
                Wanted order:
                  1. checkout.place(...)
                  2. gateway.charge(...)
                  3. gateway.authorize(...)
                All calls to these spies:
                  1. checkout.place("a", 1) -> Receipt[id=r-1]    at FailureMessageTests.anOrderNamesTheStepThatBrokeIt
                  2. gateway.authorize("a") -> true    at Checkout.place
                  3. gateway.charge("a", 1) -> Receipt[id=r-1]    at Checkout.place""");
        assertThat(failureOf(() ->
                        verifyInOrder(spy(gateway).on("charge"), spy(gateway).on("charge"))))
                .contains("not received after that");
    }

    @Test
    void anExpectationCountsLaterCallsAndNamesItsLine() {
        gateway.authorize("a");
        spy(gateway).on("authorize").expect(once());

        assertThat(failureOf(CrispyWorld::verify)).isEqualTo("""
                Expected gateway.authorize(...) once, but it was never received.
                  expected at FailureMessageTests.anExpectationCountsLaterCallsAndNamesItsLine
                There were no calls to gateway since then.""");

        gateway.authorize("b");
    }

    @Test
    void anExpectedOrderNamesItsLine() {
        expectInOrder(spy(gateway).on("charge"), spy(gateway).on("authorize"));
        checkout.place("a", 1);

        assertThat(failureOf(CrispyWorld::verify)).isEqualTo("""
                Expected gateway.authorize(...) after gateway.charge(...), but it was not received after that.
                  expected at FailureMessageTests.anExpectedOrderNamesItsLine
                Wanted order:
                  1. gateway.charge(...)
                  2. gateway.authorize(...)
                All calls to these spies:
                  1. gateway.authorize("a") -> true    at Checkout.place
                  2. gateway.charge("a", 1) -> Receipt[id=r-1]    at Checkout.place""");

        gateway.authorize("b");
    }

    @Test
    void aChangedArgumentSuggestsSnapshots() {
        List<String> items = new ArrayList<>(List.of("tea"));
        spyInto(cart);
        cart.keep(items);
        items.clear();

        assertThat(failureOf(() -> spy(cart).on("keep").with(List.of("tea")).verify()))
                .isEqualTo("""
                Expected cart.keep(["tea"]) at least once, but it was never received.
                Closest call:
                  keep([])    at FailureMessageTests.aChangedArgumentSuggestsSnapshots
                  argument 1: expected ["tea"] but was []
                  Arguments are kept by reference. If one was changed after the call, spy with snapshotArguments().""");
    }

    static final class Token {
        @Override
        public String toString() {
            return "token";
        }
    }

    @Test
    void valuesThatPrintAlikeAreToldApart() {
        assertThat(difference("1", 1)).isEqualTo("expected \"1\" (java.lang.String) but was 1 (java.lang.Integer)");
        assertThat(difference(new Token(), new Token()))
                .matches(
                        "expected token \\(Token@\\w+\\) but was token \\(Token@\\w+\\) \\(Token has no equals, so only the same object matches; use like\\(...\\)\\)");
        assertThat(difference(List.of(1), List.of(1L))).contains("[1] (", "Integer", "Long");
        assertThat(difference("x".repeat(500) + "a", "x".repeat(500) + "b"))
                .endsWith("xb\"... (they differ from character 501)");
    }

    @Test
    void aConditionOrAnOverloadThatKeptACallOutIsNamed() {
        StringWriter writer = new StringWriter();
        spyInto(writer, only("append"));
        writer.append('a');

        assertThat(failureOf(() -> spy(writer).on("append").where(call -> false).verify()))
                .contains("\n  it does not meet the where(...) condition");
        assertThat(failureOf(() -> spy(writer)
                        .on(w -> w.append("a", 0, 1))
                        .withAnyArguments()
                        .verify()))
                .contains(
                        "append('a') -> this",
                        "\n  it went to another overload, append(char), not append(CharSequence, int, int)");
    }

    @Test
    void hostileValuesGiveABoundedMessageAndLeaveTheLogAlone() {
        record Printing(Supplier<String> text) {
            @Override
            public String toString() {
                return text.get();
            }
        }
        List<Object> cyclic = new ArrayList<>();
        cyclic.add(cyclic);
        AtomicReference<Object> endless = new AtomicReference<>();
        endless.set(new Printing(endless::toString));
        spyInto(cart);
        List.of(
                        new Printing(cart::name),
                        new Printing(() -> {
                            throw new IllegalStateException();
                        }),
                        cyclic,
                        endless.get(),
                        "x".repeat(10_000_000),
                        "a\"b\n%s <b>")
                .forEach(cart::keep);

        assertThat(failureOf(() -> spy(cart).on("clear").verify()).replaceAll("    at .*", ""))
                .isEqualTo("""
                Expected cart.clear() at least once, but it was never received.
                All calls to cart:
                  1. keep(cart)
                  2. keep(<Printing: toString() threw IllegalStateException>)
                  3. keep([(cycle)])
                  4. keep(<Printing: toString() threw StackOverflowError>)
                  5. keep("XXX...)
                  6. keep("a\\"b\\n%s <b>")""".replace("XXX", "x".repeat(199)));
        assertThat(spy(cart).receivedMessages()).hasSize(6);
    }

    @Test
    @Tag(Jit.TAG)
    void aMillionCallsGiveAShortMessage() {
        spyInto(cart);
        IntStream.range(0, 1_000_000).forEach(cart::keep);

        assertThat(failureOf(() -> spy(cart).on("keep").with(-1).verify()))
                .hasLineCount(21)
                .contains("keep(0)", "... 999984 more calls ...", "999999. keep(999999)");
        assertThat(CrispyWorld.trace().toString()).hasLineCount(2_001);
    }

    private String difference(Object expected, Object actual) {
        spyInto(cart);
        cart.keep(actual);
        return failureOf(() -> spy(cart).on("keep").with(expected).verify())
                .lines()
                .filter(line -> line.startsWith("  argument 1: "))
                .findFirst()
                .orElseThrow()
                .substring(14);
    }
}
