package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.api.Trace;
import dev.crispy.spring.CrispySpy;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class OutlineTests {
    @CrispySpy
    Checkout checkout;

    @CrispySpy
    Purchases purchases;

    @CrispySpy
    PaymentGateway gateway;

    @Test
    void placesAnOrderInThreeSteps() {
        Trace trace = CrispyWorld.trace(() -> checkout.place(new Basket("tea", 1, "card-7")));

        assertThat(trace.withTransactions().outline()).isEqualTo("""
                transaction, committed
                  checkout.place
                    paymentGateway.authorize
                    purchases.save
                    paymentGateway.charge
                """);
    }
}
