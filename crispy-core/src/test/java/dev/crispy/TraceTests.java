package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.named;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.testing.Outcomes.failureOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Checkout;
import dev.crispy.fixtures.Gateway;
import dev.crispy.junit.CrispyExtension;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class TraceTests {
    private final Gateway gateway = doubleOf(Gateway.class);
    private final Checkout checkout = new Checkout(gateway);

    private void placeAndCloseOnAnotherThread() throws InterruptedException {
        spyInto(checkout);
        spy(gateway).on("charge").raises(new IllegalStateException("declined"));
        assertThatThrownBy(() -> checkout.place("card", 5)).hasMessage("declined");
        Thread worker = new Thread(() -> doubleOf(Gateway.class).authorize("other"), "worker");
        worker.start();
        worker.join();
    }

    @Test
    void theTreeNestsCallsOverAllSpies() throws InterruptedException {
        placeAndCloseOnAnotherThread();

        assertThat(CrispyWorld.trace()).hasToString("""
                checkout.place("card", 5) threw IllegalStateException: declined
                  gateway.authorize("card") -> false
                  gateway.charge("card", 5) threw IllegalStateException: declined  [stubbed]
                gateway#2.authorize("other") -> false  [thread worker]""");
    }

    @Test
    void theDiagramHasAnActorForEachThread() throws InterruptedException {
        placeAndCloseOnAnotherThread();

        assertThat(CrispyWorld.trace().toMermaid()).isEqualTo("""
                sequenceDiagram
                    actor p0 as main
                    participant p1 as checkout
                    participant p2 as gateway
                    actor p3 as worker
                    participant p4 as gateway#35;2
                    p0->>+p1: place("card", 5)
                    p1->>+p2: authorize("card")
                    p2-->>-p1: false
                    p1->>+p2: charge("card", 5)
                    p2--x-p1: threw IllegalStateException#58; declined (stubbed)
                    p1--x-p0: threw IllegalStateException#58; declined
                    p3->>+p4: authorize("other")
                    p4-->>-p3: false""");
    }

    @Test
    void valuesStayTextInTheDiagram() {
        doubleOf(Gateway.class, named("a;\nb")).authorize("\";#%s<b>\n");

        assertThat(CrispyWorld.trace().toMermaid())
                .contains("as a#59;#92;nb\n", ": authorize(\"#92;\"#59;#35;#37;s#60;b#62;#92;n\")\n")
                .hasLineCount(5);
    }

    @Test
    void aLongDiagramSaysWhatItLeftOut() {
        IntStream.range(0, 130).forEach(i -> gateway.authorize("card"));

        assertThat(CrispyWorld.trace().toMermaid()).endsWith("Note over p0: 30 more calls are left out");
    }

    @Test
    void aDiagramStaysUnderMermaidsLimitAndNoValueChangesItsKind() {
        class Echo {
            String down(int depth, String text) {
                return depth == 0 ? text : down(depth - 1, text);
            }
        }
        Echo echo = new Echo();
        spyInto(echo, named("C4Component"));

        echo.down(99, "C4Container" + "*".repeat(80));

        assertThat(CrispyWorld.trace().toMermaid())
                .hasSizeLessThan(50_000)
                .doesNotContain("C4")
                .endsWith("more calls are left out");
    }

    @Test
    void aFailureNamesEachOfTwoDoublesAsTheTraceDoes() {
        Gateway backup = doubleOf(Gateway.class);
        backup.authorize("card");

        assertThat(CrispyWorld.trace()).hasToString("gateway.authorize(\"card\") -> false");
        assertThat(failureOf(() -> spy(gateway).on("authorize").verify()))
                .endsWith("There were no calls to gateway#2.");

        gateway.charge("card", 5);

        assertThat(CrispyWorld.trace().outline()).isEqualTo("gateway.authorize\ngateway#2.charge\n");
        assertThat(failureOf(() -> spy(backup).on("charge").verify())).startsWith("Expected gateway.charge");
        assertThat(failureOf(() -> Crispy.verifyNoOtherCalls(spy(gateway), spy(backup))))
                .contains("1. gateway.authorize", "2. gateway#2.charge");
    }

    @Test
    void aDoubleHasItsNumberAsAValueToo() {
        Gateway backup = doubleOf(Gateway.class);
        Cart cart = doubleOf(Cart.class);
        gateway.authorize("card");
        backup.authorize("card");
        cart.keep(List.of(gateway, backup));

        assertThat(CrispyWorld.trace().toString()).endsWith("cart.keep([gateway, gateway#2])");
        assertThat(backup).hasToString("gateway");
    }
}
