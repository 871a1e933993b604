package com.example.shop;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.Sql;
import java.sql.SQLException;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest
class NotificationTests {
    @Autowired
    Checkout checkout;

    @CrispySpy
    Notifier notifier;

    @CrispySpy
    Sql sql;

    @Test
    void thanksTheCustomerInTheBackground() {
        Receipt receipt = checkout.place(new Basket("tea", 1, "card-7"));

        ReceivedMessage thanks = spy(notifier).on(n -> n.orderPlaced(receipt)).await(Duration.ofSeconds(10));

        assertThat(thanks.thread()).isNotSameAs(Thread.currentThread());
    }

    /** Fails if the checkout calls the notifier itself, which would be before the commit. */
    @Test
    void thanksNobodyWhenTheCommitFails() {
        spy(sql).on("insert").raises(new SQLException("The disk is full."));
        assertThatThrownBy(() -> checkout.place(new Basket("tea", 1, "card-1")))
                .hasRootCauseMessage("The disk is full.");
        spy(sql).on("insert").rolledBack().verify(once());

        spy(sql).unstub("insert");
        Receipt next = checkout.place(new Basket("tea", 1, "card-2"));

        spy(notifier).on(n -> n.orderPlaced(next)).await(Duration.ofSeconds(10));
        spy(notifier).on("orderPlaced").verify(once());
    }
}
