package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.testing.Jit;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig(LockTests.Mailbox.class)
@Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class LockTests {
    static class Mailbox {
        private String letter;

        synchronized void put(String text) {
            letter = text;
            notifyAll();
        }

        synchronized String take() throws InterruptedException {
            while (letter == null) {
                wait();
            }
            return letter;
        }

        synchronized int size() {
            return 0;
        }

        synchronized boolean isLocking(Object lock) {
            return Thread.holdsLock(lock);
        }
    }

    @CrispySpy
    Mailbox mailbox;

    @Test
    void realCallsLockTheObjectThatTheApplicationHolds() throws InterruptedException {
        CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(() -> mailbox.put("hi"));

        assertThat(mailbox.take()).isEqualTo("hi");
        assertThat(mailbox.isLocking(mailbox)).isTrue();
    }

    @Test
    void anAnswerMayWaitForAnotherThreadOnTheSameSpy() {
        spy(mailbox)
                .on("size")
                .answers(call -> CompletableFuture.supplyAsync(mailbox::size).join() + 1)
                .then()
                .returns(1);

        assertThat(mailbox.size()).isEqualTo(2);
    }

    @Test
    @Tag(Jit.TAG)
    void onlyTheAnswerIsWithoutTheLockHoweverItEndsAndHoweverHotItIs() {
        spy(mailbox).on("isLocking").answers(call -> !Thread.holdsLock(mailbox) && (Boolean) call.callOriginal());
        spy(mailbox).on("put").raises(new IllegalStateException("Full."));

        assertThat(IntStream.range(0, 100_000)
                        .parallel()
                        .filter(i -> mailbox.isLocking(mailbox))
                        .count())
                .isEqualTo(100_000);
        Object lock = mailbox;
        synchronized (lock) {
            assertThatThrownBy(() -> mailbox.put("hi")).hasMessage("Full.");
            assertThat(Thread.holdsLock(mailbox)).isTrue();
        }
        assertThat(Thread.holdsLock(mailbox)).isFalse();
    }
}
