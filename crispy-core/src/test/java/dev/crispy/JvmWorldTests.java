package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Gateway;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Without the extension. */
class JvmWorldTests {
    private static final Gateway SHARED = doubleOf(Gateway.class, Map.of("authorize", true));

    private final Gateway field = doubleOf(Gateway.class, Map.of("authorize", true));

    @AfterEach
    void reset() {
        CrispyWorld.reset();
    }

    @Test
    void resetEmptiesLogsDropsStubsAndRestartsButKeepsTheSpy() {
        Cart cart = new Cart();
        spyInto(cart).stub("name", "stubbed").on("clear").expect(once());
        cart.total();
        spy(cart).stop();

        CrispyWorld.reset();

        CrispyWorld.verify();
        assertThat(cart.name()).isEqualTo("cart");
        assertThat(namesOf(spy(cart))).containsExactly("name");
    }

    @Test
    void onlyTheStubsOfAStaticInitializerOutlastAReset() {
        spy(SHARED).stub("authorize", false);
        assertThat(field.authorize("card")).isTrue();

        CrispyWorld.reset();

        assertThat(SHARED.authorize("card")).isTrue();
        assertThat(field.authorize("card")).isFalse();
    }
}
