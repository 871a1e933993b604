package com.example.shop;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.CrispyWorld;
import dev.crispy.spring.CrispySpy;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class RollbackTests {
    @CrispySpy
    Checkout checkout;

    @CrispySpy
    Purchases purchases;

    @CrispySpy
    PaymentGateway gateway;

    @Test
    void keepsNoPurchaseWhenThePaymentFails() {
        spy(gateway).on("charge").raises(new IllegalStateException("The provider is down."));

        assertThatThrownBy(() -> checkout.place(new Basket("jam", 1, "card-7"))).hasMessage("The provider is down.");

        spy(purchases).on("save").rolledBack().verify(once());
        assertThat(CrispyWorld.trace().withTransactions().outline()).isEqualTo("""
                transaction, rolled back
                  checkout.place threw IllegalStateException
                    paymentGateway.authorize
                    purchases.save
                    paymentGateway.charge threw IllegalStateException
                """);
        assertThat(purchases.countByItem("jam")).isZero();
    }
}
