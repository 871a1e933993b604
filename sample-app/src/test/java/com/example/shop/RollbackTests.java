package com.example.shop;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.verifyInOrder;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.spring.CrispySpy;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class RollbackTests {
    @Autowired
    Checkout checkout;

    @CrispySpy
    Purchases purchases;

    @CrispySpy
    PaymentGateway gateway;

    @Test
    void keepsNoPurchaseWhenThePaymentFails() {
        spy(gateway).on("charge").raises(new IllegalStateException("The provider is down."));

        assertThatThrownBy(() -> checkout.place(new Basket("jam", 1, "card-7"))).hasMessage("The provider is down.");

        verifyInOrder(spy(purchases).on("save"), spy(gateway).on("charge"));
        assertThat(purchases.countByItem("jam")).isZero();
    }
}
