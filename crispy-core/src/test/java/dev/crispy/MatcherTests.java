package dev.crispy;

import static dev.crispy.Args.any;
import static dev.crispy.Args.eq;
import static dev.crispy.Args.like;
import static dev.crispy.Args.same;
import static dev.crispy.Args.satisfying;
import static dev.crispy.Args.that;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.times;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static dev.crispy.testing.Outcomes.tidy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.Calls;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Checkout;
import dev.crispy.fixtures.Gateway;
import dev.crispy.fixtures.Ids;
import dev.crispy.fixtures.Receipt;
import dev.crispy.fixtures.User;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Jupiter;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.AdditionalMatchers;
import org.mockito.ArgumentCaptor;
import org.mockito.Mockito;

@ExtendWith(CrispyExtension.class)
class MatcherTests {
    static class Line {
        final String item;
        final int count;
        Parcel parcel;

        Line(String item, int count) {
            this.item = item;
            this.count = count;
        }
    }

    static class Parcel {
        final int id;
        final List<Line> lines;

        Parcel(int id, int jars) {
            this.id = id;
            this.lines = List.of(new Line("tea", 1), new Line("jam", jars));
            lines.forEach(line -> line.parcel = this);
        }
    }

    interface Depot {
        boolean ship(Parcel parcel);

        String move(String from, String to);

        int add(int one, int other);

        void sum(String label, int... numbers);
    }

    private final Gateway gateway = doubleOf(Gateway.class);
    private final Depot depot = doubleOf(Depot.class);
    private final Cart cart = doubleOf(Cart.class);

    @Test
    void matchersMixWithPlainValuesAndFitPrimitives() {
        spy(gateway).when(g -> g.charge("card-7", that(cents -> cents > 1000))).raises(new IllegalStateException());

        assertThat(gateway.charge("card-7", 1000)).isNull();
        assertThatThrownBy(() -> gateway.charge("card-7", 1001)).isInstanceOf(IllegalStateException.class);
        spy(gateway).on(g -> g.charge(any(), any())).verify(twice());
        spy(gateway).on(g -> g.charge(any(String.class), 1000)).verify(once());
        spy(gateway).on("charge").with(any(), that((Long cents) -> cents < 5)).verify(never());
        assertThat(spy(gateway).countReceived("charge", "card-7", any(long.class)))
                .isEqualTo(2);
    }

    @Test
    void aConditionIsGivenNeitherNullNorAnotherType() {
        Stream.of(null, 7, "tea").forEach(cart::keep);

        spy(cart).on(c -> c.keep(that((String text) -> text.length() == 3))).verify(once());
        spy(cart)
                .on("keep")
                .with(satisfying((Integer number) -> assertThat(number).isPositive()))
                .verify(once());
        spy(cart).on("keep").with(any()).verify(times(3));
        assertThat(refusalOf(() -> spy(cart)
                        .on("keep")
                        .with(that(value -> value.length > 0))
                        .count()))
                .isEqualTo(
                        "Cannot use that(...) on 7: as the only argument, the compiler has typed its lambda for an Object[]. Give the type, as in that((Integer value) -> ...).");
    }

    @Test
    void aPositionIsNeverGuessed() {
        depot.add(0, 5);

        assertThat(refusalOf(() -> spy(depot).on(d -> d.add(0, Mockito.anyInt()))))
                .isEqualTo(
                        "Cannot tell which of the arguments (0, 0) are matchers: a plain 0 looks like a matcher's placeholder. Write it as eq(0).");
        assertThat(refusalOf(() -> spy(depot).received("move", Mockito.any(), null)))
                .contains("eq(null)");
        assertThat(refusalOf(() -> spy(depot).on(d -> d.move("a" + any(String.class), "b"))))
                .startsWith("Cannot place [any(String)]");
        assertThat(refusalOf(() -> spy(gateway).on(g -> g.charge("card", any(int.class)))))
                .contains("it matches only Integer, and the parameter is of type long");
        spy(depot).on(d -> d.add(0, any())).verify(once());
        spy(depot).on(d -> d.add(any(), 0)).verify(never());
        spy(depot).on(d -> d.add(eq(0), any())).verify(once());
        spy(depot).on(d -> d.add(any(), eq(0))).verify(never());
    }

    @Test
    void theyWorkOnVarargs() {
        cart.note("none");
        cart.note("one", "a");
        cart.note("two", "a", 2);
        depot.sum("total", 1, 2);

        spy(cart).on(c -> c.note(any(), any(Object[].class))).verify(times(3));
        spy(cart).on(c -> c.note(any(), "a", any())).verify(once());
        spy(cart).on(c -> c.note(any(), any(String.class))).verify(once());
        spy(cart).on("note").with(any(), any()).verify(once());
        spy(cart).on("note").with(any(), any(Object[].class)).verify(times(3));
        spy(depot).on(d -> d.sum("total", 1, that(number -> number > 1))).verify(once());
        spy(depot).on("sum").with("total", any(Object[].class)).verify(once());
    }

    @Test
    void theyWorkOnStaticsConstructionsAndChains() {
        User user = doubleOf(User.class);
        spy(user).when(u -> u.address().zip(that(digits -> digits > 4))).returns("long");
        spyInto(Ids.class).when(c -> Ids.of(any())).returns("stubbed");
        spyIntoInstances(Checkout.class).on("new").with(same(gateway)).expect(once());

        assertThat(new Checkout(gateway)).isNotEqualTo(new Checkout(doubleOf(Gateway.class)));
        assertThat(user.address().zip(5) + user.address().zip(4) + Ids.of(3)).isEqualTo("longnullstubbed");
    }

    @Test
    void likeComparesFieldByFieldThroughCyclesAndNamesThePath() {
        depot.ship(new Parcel(1, 2));

        spy(depot).on(d -> d.ship(like(new Parcel(1, 2)))).verify(once());
        spy(depot).on(d -> d.ship(like(new Parcel(9, 3), "id", "lines.count"))).verify(once());
        spy(depot).on(d -> d.ship(like(new Parcel(9, 3), "count"))).verify(never());
        assertThat(failureOf(() ->
                        spy(depot).on(d -> d.ship(like(new Parcel(1, 3)))).verify()))
                .contains("\n  argument 1.lines[1].count: expected 3 but was 2\n")
                .contains("ship(Parcel[id=1, lines=[Line[item=\"tea\", count=1, parcel=(cycle)], ");
        assertThat(refusalOf(() -> like(new Parcel(1, 1), "line")))
                .endsWith("there is no such field. Did you mean lines?");
    }

    @Test
    void aPlainArgumentIsExplainedByItsPathToo() {
        record Order(String item, Map<String, List<Integer>> counts) {}
        cart.keep(new Order("tea", Map.of("a", List.of(1, 2))));

        assertThat(failureOf(() -> spy(cart)
                        .on("keep")
                        .with(new Order("tea", Map.of("a", List.of(1, 3))))
                        .verify()))
                .contains("\n  argument 1.counts[\"a\"][1]: expected 3 but was 2");
    }

    @Test
    void satisfyingShowsTheAssertionsOwnMessage() {
        gateway.authorize("card-8");

        assertThat(failureOf(() -> spy(gateway)
                        .on(g -> g.authorize(satisfying(card -> assertThat(card).endsWith("7"))))
                        .verify()))
                .isEqualTo("""
                        Expected gateway.authorize(satisfying(...)) at least once, but it was never received.
                        Closest call:
                          authorize("card-8") -> false    at MatcherTests.satisfyingShowsTheAssertionsOwnMessage
                          argument 1: Expecting actual:
                              "card-8"
                            to end with:
                              "7\"""");
    }

    @Test
    void theTraceShowsTheNearestStubThatACallHasMissed() {
        spy(gateway).when(g -> g.charge("card-7", 4200)).returns(new Receipt("r-1"));

        gateway.charge("card-7", 4250);

        assertThat(CrispyWorld.trace())
                .hasToString(
                        "gateway.charge(\"card-7\", 4250) -> null  [no stub matched; nearest: gateway.charge(\"card-7\", 4200); argument 2: expected 4200 but was 4250]");
    }

    @Test
    void aMatcherOutsideASelectionFailsTheNextOneAndNothingAfterThat() {
        gateway.authorize(any());

        assertThat(tidy(refusalOf(() -> spy(gateway).on("authorize"))))
                .isEqualTo(
                        "Cannot use any() at MatcherTests.aMatcherOutsideASelectionFailsTheNextOneAndNothingAfterThat: it was made outside a selection. A matcher works only as an argument in on, when, with or received. Inside Mockito's when(...) or verify(...), import the matcher from Mockito.");
        spy(gateway).on(g -> g.authorize(null)).verify(once());
    }

    @ExtendWith(CrispyExtension.class)
    static class Strays {
        @RepeatedTest(100)
        void everyTenthLeavesOneBehind(RepetitionInfo repetition) {
            Gateway gateway = doubleOf(Gateway.class);
            spy(gateway).on("authorize").with(any()).verify(never());
            gateway.authorize(repetition.getCurrentRepetition() % 10 == 0 ? any() : "card");
        }
    }

    @Test
    void aMatcherThatIsLeftBehindFailsOnlyItsOwnTest() {
        Jupiter outcome = Jupiter.runInParallel(4, Strays.class);

        assertThat(outcome.passed()).isEqualTo(90);
        assertThat(outcome.failures())
                .hasSize(10)
                .allMatch(failure -> failure.getMessage().startsWith("Cannot use any() at "));
    }

    @Test
    void mockitosMatchersWorkInTheSamePlacesAndLeaveItClean() {
        gateway.charge("card-7", 4200);
        cart.note("two", "a", 2);

        spy(gateway).on(g -> g.charge(Mockito.any(), Mockito.anyLong())).verify(once());
        spy(gateway).on(g -> g.charge("card-7", AdditionalMatchers.gt(5000L))).verify(never());
        spy(gateway)
                .on(g -> g.charge(Mockito.argThat(card -> card.endsWith("7")), that(cents -> cents > 1)))
                .verify(once());
        spy(gateway)
                .on("charge")
                .with(AdditionalMatchers.not(Mockito.eq("card-8")), 4200)
                .verify(once());
        spy(cart)
                .on(c -> c.note(Mockito.anyString(), Mockito.any(Object[].class)))
                .verify(once());
        spy(cart).on(c -> c.note(Mockito.anyString(), Mockito.any())).verify(never());
        assertThat(failureOf(() -> spy(gateway)
                        .on(g -> g.charge(
                                Mockito.assertArg((String card) ->
                                        assertThat(card).as("the card").isEmpty()),
                                4200))
                        .verify()))
                .contains("argument 1: [the card]");
        assertThat(refusalOf(() -> spy(depot).on(d -> d.move(null, Mockito.any()))))
                .contains("eq(null)");
        Mockito.validateMockitoUsage();
    }

    @Test
    void aCaptorGetsEachMatchingCallOnce() {
        ArgumentCaptor<String> cards = ArgumentCaptor.forClass(String.class);
        gateway.charge("a", 1);
        gateway.charge("b", 2);
        gateway.charge("c", 1);

        Calls<Object> small = spy(gateway).on(g -> g.charge(cards.capture(), 1));
        small.verify(twice());
        small.verify();

        assertThat(cards.getAllValues()).containsExactly("a", "c");
    }
}
