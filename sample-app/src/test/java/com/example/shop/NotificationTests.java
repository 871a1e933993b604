package com.example.shop;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.spring.CrispySpy;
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

    @Test
    void thanksTheCustomerInTheBackground() {
        Receipt receipt = checkout.place(new Basket("tea", 1, "card-7"));

        ReceivedMessage thanks = spy(notifier).on(n -> n.orderPlaced(receipt)).await(Duration.ofSeconds(10));

        assertThat(thanks.thread()).isNotSameAs(Thread.currentThread());
    }
}
