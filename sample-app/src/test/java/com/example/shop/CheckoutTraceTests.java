package com.example.shop;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.api.Trace;
import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.CrispySpy.Position;
import dev.crispy.spring.Sql;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.boot.test.context.SpringBootTest;

/** Prints every call of one checkout. */
@SpringBootTest
class CheckoutTraceTests {
    @CrispySpy
    Checkout checkout;

    @CrispySpy(position = Position.OUTSIDE_ADVICE)
    Prices prices;

    @CrispySpy
    Purchases purchases;

    @CrispySpy
    PaymentGateway gateway;

    @CrispySpy
    Notifier notifier;

    @CrispySpy
    Sql sql;

    @Test
    void showsTheCallsOfACheckout() {
        spy(gateway).stub("charge", new Receipt("r-2"));

        Receipt receipt = checkout.place(new Basket("tea", 2, "card-7"));
        spy(notifier).on(n -> n.orderPlaced(receipt)).await(Duration.ofSeconds(10));

        Trace trace = CrispyWorld.trace().withTransactions();
        System.out.println("\n" + trace + "\n\n" + trace.toMermaid() + "\n");
        assertThat(trace.toString()).contains("""
                transaction, committed
                  checkout.place(Basket[item=tea, quantity=2, card=card-7]) -> Receipt[id=r-2]
                    prices.priceOf("tea") -> 2100
                    paymentGateway.authorize("card-7") -> true
                    purchases.save(Purchase[tea, 4200]) -> Purchase[tea, 4200]
                """, """
                    paymentGateway.charge("card-7", 4200) -> Receipt[id=r-2]  [stubbed]
                  sql.insert("insert into purchase (cents,item,id) values (?,?,?)", [4200, "tea",\
                """, "notifier.orderPlaced(Receipt[id=r-2])  [thread task-");
    }
}
