package com.example.shop;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.spring.CrispySpy;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class AuthorizationTests {
    @Autowired
    Checkout checkout;

    @CrispySpy
    PaymentGateway gateway;

    @Test
    void authorizesBeforeItCharges() {
        checkout.place(new Basket("tea", 2, "card-7"));

        assertThat(spy(gateway).receivedMessages())
                .extracting(ReceivedMessage::methodName)
                .containsExactly("authorize", "charge");
    }

    @Test
    void neverChargesADeclinedCard() {
        spy(gateway).when(g -> g.authorize("card-7")).returns(false);
        spy(gateway).on("charge").expect(never());

        assertThatThrownBy(() -> checkout.place(new Basket("tea", 2, "card-7"))).hasMessage("The card was declined.");
    }
}
