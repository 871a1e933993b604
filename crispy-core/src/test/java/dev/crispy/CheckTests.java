package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.verifyInOrder;
import static dev.crispy.Crispy.verifyNoOtherCalls;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static dev.crispy.testing.Outcomes.warningsOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Gateway;
import dev.crispy.junit.CrispyExtension;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class CheckTests {
    record Mail(String subject) {}

    interface Mailer {
        void send(Mail mail, int copies);

        void publish(String topic, Object payload);
    }

    private final Mailer mailer = doubleOf(Mailer.class);

    @Test
    void anArgumentIsPickedByItsType() {
        mailer.send(new Mail("Your order"), 1);
        mailer.publish("mails", new Mail("a"));
        mailer.publish("mails", new Mail("b"));

        assertThat(spy(mailer).on("send").argument(Mail.class).subject()).isEqualTo("Your order");
        assertThat(spy(mailer).on("send").argument(int.class)).isOne();
        assertThat(spy(mailer).on("publish").arguments(Mail.class))
                .extracting(Mail::subject)
                .containsExactly("a", "b");
        assertThat(failureOf(() -> spy(mailer).on("publish").argument(Mail.class)))
                .startsWith("Expected mailer.publish(...) once, but it was received twice.");
        verifyNoOtherCalls(spy(mailer));
    }

    @Test
    void itIsRefusedUnlessExactlyOneParameterFits() {
        mailer.publish("topic", "text");

        assertThat(refusalOf(() -> spy(mailer).on("publish").argument(String.class)))
                .isEqualTo(
                        "Cannot pick the String argument of mailer.publish(\"topic\", \"text\"): 2 parameters are of that type. Read it by its index, as in argument(0, String.class).");
        assertThat(refusalOf(() -> spy(mailer).on("send").arguments(String.class)))
                .isEqualTo(
                        "Cannot pick the String argument of mailer.send(...): no parameter is of that type. Ask for the type of one.");
    }

    @Test
    void anIndexPicksAmongParametersOfOneType() {
        Cart cart = doubleOf(Cart.class);
        mailer.publish("topic", "text");
        cart.note("first", "a", "b");
        cart.note("second", "c", null);

        assertThat(spy(mailer).on("publish").argument(1, String.class)).isEqualTo("text");
        assertThat(spy(cart).on("note").arguments(2, String.class)).containsExactly("b", null);
        verifyNoOtherCalls(spy(mailer), spy(cart));
        assertThat(failureOf(() -> spy(cart).on("note").argument(0, String.class)))
                .startsWith("Expected cart.note(...) once, but it was received twice.");
        assertThat(refusalOf(() -> spy(cart).on("note").arguments(3, String.class)))
                .startsWith("Cannot read the argument at index 3 of note(\"first\", \"a\", \"b\")");
    }

    @Test
    void anIndexThatCannotFitIsRefusedAlsoWithoutCalls() {
        for (int index : new int[] {-1, 1, 2}) {
            assertThat(refusalOf(() -> spy(mailer).on("send").arguments(index, Mail.class)))
                    .isEqualTo(
                            "Cannot pick the Mail argument of mailer.send(...): no parameter of that type is at index "
                                    + index + ". The index counts all arguments, from 0.");
        }
    }

    @Test
    void theOtherCallsAreThoseThatNoCheckHasCovered() {
        Cart cart = new Cart();
        spyInto(cart).on("total").expect(once());
        cart.add("tea", 1);
        cart.total();
        cart.name();
        cart.clear();
        mailer.send(null, 1);
        mailer.send(null, 2);

        verifyInOrder(spy(cart).on("add"), spy(cart).on("clear"));
        spy(mailer).on(m -> m.send(null, 1)).await(Duration.ZERO);
        assertThat(spy(cart).received("name")).isTrue();

        assertThat(failureOf(() -> verifyNoOtherCalls(spy(mailer), spy(cart)))).isEqualTo("""
                Expected no other calls to mailer, cart, but there were 2.
                Calls that no check has covered:
                  1. cart.name() -> "cart"    at CheckTests.theOtherCallsAreThoseThatNoCheckHasCovered
                  2. mailer.send(null, 2)    at CheckTests.theOtherCallsAreThoseThatNoCheckHasCovered""");
    }

    @Test
    void aCallBackFromAnotherObjectIsNoSelfCall() {
        Cart cart = new Cart();
        cart.add("tea", 1);
        spyInto(cart);

        cart.each(item -> cart.name());
        spy(cart).on("each").verify();

        assertThat(failureOf(() -> verifyNoOtherCalls(spy(cart)))).contains("1. cart.name()");
    }

    @Test
    void aFakeAnswersWithItsMethodOfTheSameSignature() {
        class FakeGateway {
            @SuppressWarnings("UnusedMethod")
            private boolean authorize(String card) {
                return card.endsWith("7");
            }
        }
        Gateway gateway = doubleOf(Gateway.class);
        spy(gateway).onAnyMethod().delegatesTo(new FakeGateway());

        assertThat(List.of(gateway.authorize("card-7"), gateway.authorize("card-8")))
                .containsExactly(true, false);
        assertThat(refusalOf(() -> spy(gateway).on("charge").delegatesTo(new FakeGateway())))
                .isEqualTo(
                        "Cannot stub gateway.charge(...): FakeGateway has no method charge(String, long). Give the fake one of that signature.");
    }

    @Test
    @SuppressWarnings("CheckReturnValue")
    void aSelectionThatIsNeverUsedIsWarnedOf() {
        spy(mailer).on("send").with(null, 1).verify(never());
        spy(mailer).on(m -> m.publish("topic", 1));

        assertThat(warningsOf(CrispyWorld::verify))
                .containsExactly(
                        "The selection mailer.publish(\"topic\", 1) at CheckTests.aSelectionThatIsNeverUsedIsWarnedOf was never used, so it checks nothing. End it with verify(), expect(...) or an answer such as returns(...).");
    }
}
