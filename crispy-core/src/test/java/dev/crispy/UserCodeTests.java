package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.failOnUnstubbed;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.namesOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.User;
import dev.crispy.junit.CrispyExtension;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** The user's code sees the user's stubs, also when Crispy runs it. */
@ExtendWith(CrispyExtension.class)
class UserCodeTests {
    record Invoice(User payer) {
        @Override
        public boolean equals(Object other) {
            return other instanceof Invoice invoice && invoice.payer.name().equals(payer.name());
        }

        @Override
        public int hashCode() {
            return payer.name().hashCode();
        }

        @Override
        public String toString() {
            return "invoice of " + payer.name();
        }
    }

    private final Cart cart = doubleOf(Cart.class);
    private final User ann = doubleOf(User.class, Map.of("name", "Ann"));

    @Test
    void equalsAndToStringSeeStubsAndAreNotLogged() {
        cart.keep(new Invoice(doubleOf(User.class, Map.of("name", "Bob"))));

        assertThat(failureOf(() -> spy(cart).on(c -> c.keep(new Invoice(ann))).verify()))
                .startsWith("Expected cart.keep(invoice of Ann) at least once, but it was never received.");
        assertThat(namesOf(spy(ann))).isEmpty();
    }

    @Test
    void aConditionSeesConditionalStubs() {
        spy(ann).on("name").where(call -> true).returns("conditional");
        spy(cart).on("total").where(call -> ann.name().equals("conditional")).returns(7);

        assertThat(cart.total()).isEqualTo(7);
    }

    @Test
    void aConditionThatCallsItsOwnMethodGetsTheAnswerFromBeforeItsStub() {
        spy(cart).stub("total", 5).on("total").where(call -> cart.total() == 5).returns(7);

        assertThat(cart.total()).isEqualTo(7);
        spy(cart).on("total").verify(once());
    }

    @Test
    void printingAStrictDoubleFailsNoTest() {
        cart.keep(new Invoice(doubleOf(User.class, failOnUnstubbed())));

        assertThat(CrispyWorld.trace()).hasToString("cart.keep(<Invoice: toString() threw AssertionFailedError>)");
        CrispyWorld.verify();
    }
}
