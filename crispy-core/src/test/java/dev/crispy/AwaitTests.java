package dev.crispy;

import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.verifyNoOtherCalls;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.Calls;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.junit.CrispyExtension;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
@Timeout(60)
class AwaitTests {
    private static final Duration LONG = Duration.ofDays(1);

    static class Oven {
        final CountDownLatch started = new CountDownLatch(1);
        final CountDownLatch mayFinish = new CountDownLatch(1);

        synchronized String bake(String dish) throws InterruptedException {
            started.countDown();
            mayFinish.await();
            return "baked " + dish;
        }
    }

    private final ExecutorService worker = Executors.newSingleThreadExecutor();
    private final Oven oven = new Oven();
    private final Spy<Oven> spy = spyInto(oven);

    @AfterEach
    void stopWorker() {
        worker.shutdownNow();
    }

    @Test
    void returnsWhenASlowSynchronizedCallHasFinished() throws Exception {
        Future<String> baking = worker.submit(() -> oven.bake("bread"));
        oven.started.await();
        Calls<String> bake = spy.when(o -> o.bake("bread"));
        assertThat(bake.first().isFinished()).isFalse();
        CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(oven.mayFinish::countDown);

        assertThat(bake.await(LONG).result()).isEqualTo("baked bread");
        assertThat(baking.get()).isEqualTo("baked bread");
    }

    @Test
    void countsEarlierCallsAndLetsAConditionReadTheResult() throws Exception {
        oven.mayFinish.countDown();
        oven.bake("a");
        Future<?> baking = worker.submit(() -> oven.bake("skip") + oven.bake("b") + oven.bake("c"));

        assertThat(spy.on("bake")
                        .where(call -> !call.result().equals("baked skip"))
                        .await(2, LONG))
                .extracting(ReceivedMessage::result)
                .containsExactly("baked a", "baked b");
        baking.get();
    }

    @Test
    void aTimeoutSaysWhatIsStillRunning() throws Exception {
        assertThat(failureOf(() -> spy.on("bake").await(Duration.ofMillis(5)))).isEqualTo("""
                Expected oven.bake(...) to finish once within 5 ms, but it was never received.
                There were no calls to oven.""");

        Future<String> unused = worker.submit(() -> oven.bake("bread"));
        oven.started.await();
        assertThat(failureOf(() -> spy.on("bake").await(2, Duration.ZERO))).isEqualTo("""
                Expected oven.bake(...) to finish twice within 0 ms, but 0 finished and 1 had not.
                Matching calls:
                  1. bake("bread") (unfinished)    at AwaitTests.aTimeoutSaysWhatIsStillRunning""");
    }

    @Test
    void verifyAfterFailsAsSoonAsACallTooManyHasBegun() {
        Future<String> unused = worker.submit(() -> oven.bake("bread"));

        assertThat(failureOf(() -> spy.on("bake").verifyAfter(LONG, never())))
                .startsWith("Expected no call to oven.bake(...), but it was received once.");
    }

    @Test
    void verifyAfterWaitsTheWholeTimeAndThenCounts() throws Exception {
        oven.mayFinish.countDown();
        oven.bake("bread");
        long start = System.nanoTime();

        spy.on("bake").verifyAfter(Duration.ofMillis(50), once());

        assertThat(Duration.ofNanos(System.nanoTime() - start)).isGreaterThanOrEqualTo(Duration.ofMillis(50));
        verifyNoOtherCalls(spy);
        assertThat(failureOf(() -> spy.on("bake").verifyAfter(Duration.ZERO, twice())))
                .startsWith("Expected oven.bake(...) twice, but it was received once.");
        assertThat(refusalOf(() -> spy.on("bake").verifyAfter(Duration.ofMillis(-1), once())))
                .endsWith("is negative. Use zero or more.");
    }

    @Test
    void verifyAfterAsksAConditionOnceTheCallHasItsResult() throws Exception {
        Future<String> unused = worker.submit(() -> oven.bake("bread"));
        oven.started.await();
        CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(oven.mayFinish::countDown);

        assertThat(failureOf(() -> spy.on("bake")
                        .where(call -> call.result().equals("baked bread"))
                        .verifyAfter(LONG, never())))
                .contains("but it was received once");
    }

    @Test
    void aCallThatThrewHasFinishedToo() {
        spy.on("bake").raises(new IllegalStateException("cold"));
        Future<String> unused = worker.submit(() -> oven.bake("bread"));

        assertThat(spy.on("bake").await(LONG).thrown().orElseThrow()).hasMessage("cold");
    }

    @Test
    void anInterruptEndsTheWaitAndIsKept() {
        Thread.currentThread().interrupt();

        assertThat(refusalOf(() -> spy.on("bake").await(LONG))).contains("interrupted");
        assertThat(Thread.interrupted()).isTrue();
        assertThat(refusalOf(() -> spy.on("bake").await(0, LONG)))
                .isEqualTo("Cannot await oven.bake(...): 0 is no number of calls to wait for. Use 1 or more.");
    }
}
