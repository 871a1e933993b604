package com.example.recipes;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispySpy;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig(classes = {RaceTests.Seat.class, RaceTests.Payments.class})
class RaceTests {
    static class Payments {
        public void charge(String guest) {}
    }

    static class Seat {
        private final AtomicBoolean taken = new AtomicBoolean();

        @Autowired
        Payments payments;

        boolean book(String guest) {
            boolean wasFree = !taken.getAndSet(true);
            if (wasFree) {
                payments.charge(guest);
            }
            return wasFree;
        }
    }

    @Autowired
    Seat seat;

    @CrispySpy
    Payments payments;

    @Test
    void refusesASecondGuestWhileTheFirstIsPaying() throws InterruptedException {
        CountDownLatch paying = new CountDownLatch(1);
        CountDownLatch proceed = new CountDownLatch(1);
        spy(payments).on(p -> p.charge("Ann")).answers(call -> {
            paying.countDown();
            proceed.await(10, SECONDS);
            return call.callOriginal();
        });

        CompletableFuture<Boolean> ann = CompletableFuture.supplyAsync(() -> seat.book("Ann"));
        assertThat(paying.await(10, SECONDS)).isTrue();
        boolean bob = seat.book("Bob");
        proceed.countDown();

        assertThat(ann.join()).isTrue();
        assertThat(bob).isFalse();
        spy(payments).on("charge").verify(once());
    }
}
