package dev.crispy;

import static dev.crispy.Args.that;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.followResults;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyAround;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static dev.crispy.testing.Outcomes.warningsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.FreshJvm;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.util.retry.Retry;

/** The less usual ways in which a future or a publisher reaches its caller. */
@ExtendWith(CrispyExtension.class)
class OutcomeKindTests {
    interface Client {
        Request get(String path);

        void put(Mono<String> body);
    }

    interface Request {
        Mono<String> body();
    }

    interface UseCase<I, O> {
        O run(I input);
    }

    interface Broker {
        CompletableFuture<String> send();
    }

    @Test
    void aSubclassOfAFutureHasItsResultWhileItsOtherCallbacksRun() {
        CompletableFuture<String> reply = new CompletableFuture<>() {};
        Broker broker = spyAround(Broker.class, () -> reply);
        CompletableFuture<Object> seen = broker.send()
                .thenApply(unused -> spy(broker).on("send").outcomes().first().result());

        reply.complete("offset 7");

        assertThat(seen).isCompletedWithValue("offset 7");
    }

    @Test
    void aFutureThatRefusesCallbacksDoesNotFailTheCall() {
        CompletableFuture<String> reply = new CompletableFuture<>() {
            @Override
            public CompletableFuture<String> whenComplete(BiConsumer<? super String, ? super Throwable> action) {
                throw new UnsupportedOperationException();
            }
        };
        Broker broker = spyAround(Broker.class, () -> reply);

        broker.send().cancel(false);

        assertThat(spy(broker).on("send").outcomes().first().wasCancelled()).isTrue();
    }

    @Test
    void askingTheCallWhetherItWasCancelledIsPointedOut() {
        Broker broker = spyAround(Broker.class, CompletableFuture::new);
        CompletableFuture<String> reply = broker.send();
        ReceivedMessage call = spy(broker).on("send").first();

        assertThat(warningsOf(() -> assertThat(call.wasCancelled()).isFalse()))
                .singleElement()
                .asString()
                .contains("outcomes()");
        reply.cancel(false);
        assertThat(refusalOf(call::wasCancelled)).contains("only its outcome can be cancelled");
    }

    @Test
    void aMatcherThatSubscribesAddsNoOutcome() {
        Request request = doubleOf(Request.class, followResults());
        Client client = doubleOf(Client.class);
        spy(request).on("body").emits("sales");

        client.put(request.body());

        spy(client).on(c -> c.put(that(body -> "sales".equals(body.block())))).verify(once());
        spy(request).on("body").outcomes().verify(never());
    }

    @Test
    void theEndOfAChainIsFollowedAsItsRootIs() {
        Client client = doubleOf(Client.class, followResults());
        spy(client).on(c -> c.get("/rates").body()).emits("1.1");

        assertThat(client.get("/rates").body().block()).isEqualTo("1.1");

        spy(client).on(c -> c.get("/rates").body()).outcomes().verify(once());
    }

    @Test
    @SuppressWarnings("unchecked")
    void aResultThatComesThroughATypeArgumentIsFollowed() {
        UseCase<String, Mono<Integer>> count = doubleOf(UseCase.class, followResults());
        UseCase<String, CompletableFuture<Integer>> later = doubleOf(UseCase.class);
        UseCase<String, Sinks.One<Integer>> sink = doubleOf(UseCase.class, followResults());
        spy(count).on("run").returns(Mono.just(3));
        spy(later).on("run").returns(CompletableFuture.completedFuture(4));
        spy(sink).on("run").returns(Sinks.one());

        assertThat(count.run("tea").block() + later.run("tea").join()).isEqualTo(7);
        assertThat(sink.run("tea").currentSubscriberCount()).isZero();

        assertThat(spy(count).on("run").outcomes().first().result()).isEqualTo(3);
        assertThat(spy(later).on("run").outcomes().first().result()).isEqualTo(4);
        assertThat(refusalOf(() -> spy(sink).on("run").outcomes().verify(never())))
                .contains("cannot be followed");
        assertThat(refusalOf(() -> spy(count).on("run").emits(5)))
                .contains("a type argument that this spy does not know");
    }

    @Test
    void aPublisherFromBeforeAResetCountsAfterIt() {
        Request request = doubleOf(Request.class, followResults());
        Mono<String> kept = request.body();
        CrispyWorld.reset();

        kept.block();

        assertThat(failureOf(() -> spy(request).on("body").outcomes().verify(never())))
                .contains("it was called before this test, with 1 outcome");
    }

    @Test
    void eachSubscriptionOfARetryGetsTheNextAnswer() {
        Request request = spyAround(Request.class, () -> Mono.just("real"), followResults());
        IOException timeout = new IOException("timeout");
        spy(request).on("body").failsWith(timeout).thenOnRetry().emits("1.1");

        assertThat(request.body().retryWhen(Retry.max(3)).block()).isEqualTo("1.1");
        spy(request).on("body").outcomes().verify(twice());
        assertThatThrownBy(() -> request.body().block()).hasCause(timeout);

        spy(request)
                .on("body")
                .failsWith(timeout)
                .thenOnRetry()
                .failsWith(timeout)
                .thenOnRetry()
                .callsOriginal()
                .then()
                .emits("next");
        assertThat(request.body()
                        .retryWhen(Retry.fixedDelay(2, Duration.ofMillis(1)))
                        .block())
                .isEqualTo("real");
        assertThat(request.body().block()).isEqualTo("next");
    }

    @Test
    void aRetryNeedsAPublisher() {
        IllegalStateException down = new IllegalStateException();

        assertThat(refusalOf(() -> spy(doubleOf(Broker.class))
                        .on("send")
                        .failsWith(down)
                        .thenOnRetry()
                        .emits("a")))
                .contains("cannot be subscribed to again");
        assertThat(refusalOf(() -> spy(doubleOf(Request.class))
                        .on("body")
                        .raises(down)
                        .thenOnRetry()
                        .emits("a")))
                .contains("Use failsWith(...)");
    }

    static final class LongDownload {
        interface Files {
            Flux<byte[]> chunks();
        }

        public static void main(String[] arguments) {
            Files files =
                    spyAround(Files.class, () -> Flux.range(0, 10_000).map(i -> new byte[64 * 1024]), followResults());
            System.out.println(files.chunks().count().block());
            spy(files).on("chunks").outcomes().verify(once());
            System.out.println(
                    refusalOf(() -> spy(files).on("chunks").outcomes().first().result()));
        }
    }

    @Test
    void keptElementsGiveWayBeforeTheApplicationDoes() throws Exception {
        assertThat(FreshJvm.outputOf(LongDownload.class, "-Xmx128m"))
                .contains("10000")
                .anyMatch(line -> line.contains("memory ran short"));
    }
}
