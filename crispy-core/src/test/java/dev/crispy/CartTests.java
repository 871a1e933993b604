package dev.crispy;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class CartTests {
    @Test
    void checksWhatItAdds() {
        Cart cart = new Cart();
        spyInto(cart);

        cart.add("tea", 2);

        assertThat(spy(cart).receivedMessages())
                .containsExactly(ReceivedMessage.of("add", "tea", 2), ReceivedMessage.of("check", 2));
    }
}
