package com.example.shop;

import static dev.crispy.Args.any;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;

import dev.crispy.spring.CrispySpy;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class CheckoutTests {
    @Autowired
    Checkout checkout;

    @CrispySpy
    PaymentGateway gateway;

    @Test
    void chargesOnce() {
        spy(gateway).when(g -> g.charge("card-7", any())).returns(new Receipt("r-1"));
        checkout.place(new Basket("tea", 2, "card-7"));
        spy(gateway).on(g -> g.charge("card-7", 4200)).verify(once());
    }
}
