package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Outcomes;
import dev.crispy.testing.SystemProperty;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Flow;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import reactor.adapter.JdkFlowAdapter;
import reactor.core.publisher.ConnectableFlux;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.ParallelFlux;
import reactor.util.context.Context;

@ExtendWith(CrispyExtension.class)
class OutcomeTests {
    static class Orders {
        final CompletableFuture<String> later = new CompletableFuture<>();
        final List<String> signals = new CopyOnWriteArrayList<>();

        Mono<String> find(int id) {
            return Mono.deferContextual(context -> Mono.just("order " + id + context.getOrDefault("for", "")));
        }

        Mono<Void> save(String order) {
            return Mono.empty();
        }

        Flux<Long> ids(int count) {
            return Flux.range(1, count)
                    .map(Integer::longValue)
                    .doOnRequest(n -> signals.add("request " + n))
                    .doOnCancel(() -> signals.add("cancel"));
        }

        CompletableFuture<String> audit() {
            return later;
        }

        Future<String> export() {
            return new FutureTask<>(() -> "csv");
        }

        ConnectableFlux<String> news() {
            return Flux.just("a").publish();
        }

        int size() {
            return 0;
        }
    }

    private final Orders orders = new Orders();
    private final Spy<Orders> spy = spyInto(orders, Crispy.followResults());

    @Test
    void aPublisherThatNobodySubscribesToHasNoOutcome() {
        Mono<Void> dropped = orders.save("tea");

        assertThat(failureOf(() -> spy.on("save").outcomes().verify(once()))).isEqualTo("""
            Expected an outcome of orders.save(...) once: it was called once, but never subscribed to.
            All calls to orders:
              1. save("tea") -> Mono, never subscribed    at OutcomeTests.aPublisherThatNobodySubscribesToHasNoOutcome""");
        dropped.block();
        spy.on("save").outcomes().verify(once());
        Crispy.verifyNoOtherCalls(spy);
    }

    @Test
    void eachSubscriptionIsAnEntryInItsOwnOrder() {
        Mono<String> first = orders.find(1);
        orders.find(2).contextWrite(Context.of("for", " for ann")).block();
        first.repeat(1).blockLast();

        assertThat(spy.on("find").outcomes().messages())
                .map(ReceivedMessage::result)
                .containsExactly("order 2 for ann", "order 1", "order 1");
        Crispy.verifyInOrder(
                spy.on(o -> o.find(2)).outcomes(), spy.on(o -> o.find(1)).outcomes());
        assertThat(failureOf(() -> Crispy.verifyInOrder(
                        spy.on(o -> o.find(1)).outcomes(),
                        spy.on(o -> o.find(2)).outcomes())))
                .contains("but it was not received after that");
        spy.on("find")
                .where(call -> call.result() instanceof Mono)
                .outcomes()
                .where(outcome -> "order 1".equals(outcome.result()))
                .verify(twice());
    }

    @Test
    void watchingChangesNeitherDemandNorCancellationNorThread() {
        Orders plain = new Orders();
        for (Orders each : List.of(plain, orders)) {
            each.ids(9)
                    .doOnNext(id -> each.signals.add(Thread.currentThread().getName()))
                    .take(2)
                    .blockLast();
        }

        assertThat(orders.signals).isEqualTo(plain.signals).contains("request 2", "cancel");
        ReceivedMessage outcome = spy.on("ids").outcomes().first();
        assertThat(outcome.wasCancelled()).isTrue();
        assertThat(outcome.result()).isEqualTo(List.of(1L, 2L));
    }

    @Test
    void aLongFluxKeepsItsFirstElementsAndSaysSo() {
        orders.ids(10_001).blockLast();

        assertThat(Outcomes.warningsOf(() -> assertThat(
                                spy.on("ids").outcomes().first().result())
                        .isEqualTo(LongStream.rangeClosed(1, 10_000).boxed().toList())))
                .containsExactly("The result of ids(10001) has only the first 10000 of its 10001 elements.");
    }

    @Test
    void aFutureIsAlwaysFollowedAndStaysTheSameObject() {
        spyInto(orders, Crispy.named("orders"));

        assertThat(orders.audit()).isSameAs(orders.later);
        assertThat(spy.on("audit").outcomes().first().isFinished()).isFalse();
        assertThat(failureOf(() -> spy.on("audit").outcomes().await(Duration.ZERO)))
                .contains("but 0 finished and 1 had not");
        CompletableFuture.delayedExecutor(20, TimeUnit.MILLISECONDS).execute(() -> orders.later.complete("done"));
        assertThat(spy.on("audit").outcomes().await(Duration.ofSeconds(30)).result())
                .isEqualTo("done");
    }

    @Test
    void anExpectationCountsLaterSubscriptions() {
        Mono<String> early = orders.find(1);
        spy.on("find").outcomes().where(outcome -> outcome.result() != null).expect(once());

        assertThat(failureOf(CrispyWorld::verify))
                .startsWith("Expected an outcome of orders.find(...) where(...) once");
        early.block();
    }

    @Test
    void stubsEmitAndFailLate() {
        IOException full = new IOException("The disk is full.");
        spy.on(o -> o.find(7)).emits("tea");
        spy(orders).on("ids").emits(4, 5).then().failsWith(full);
        spy.on("audit").failsWith(full).then().emits("done");
        spy.on("save").emits();

        assertThat(orders.find(7).block()).isEqualTo("tea");
        assertThat(orders.ids(1).collectList().block()).containsExactly(4L, 5L);
        Flux<Long> failing = orders.ids(1);
        assertThatThrownBy(failing::blockLast).hasCause(full);
        assertThat(orders.audit()).isCompletedExceptionally();
        assertThat(orders.audit()).isCompletedWithValue("done");
        assertThat(orders.save("tea").block()).isNull();
        assertThat(spy.on("audit").outcomes().first().thrown()).containsSame(full);
        assertThat(spy.on("ids").outcomes().last().thrown()).containsSame(full);
    }

    @Test
    void theTraceAndTheDiagramShowHowEachEnded() {
        orders.find(7).block();
        spy.on(o -> o.find(0)).failsWith(new IOException("No such order."));
        orders.find(0).onErrorComplete().block();
        assertThat(orders.save("tea")).isNotNull();
        orders.ids(5).take(1).blockLast();
        assertThat(orders.audit()).isNotDone();

        assertThat(CrispyWorld.trace()).hasToString("""
            orders.find(7) -> Mono, completed with "order 7"
            orders.find(0) -> Mono, failed with IOException: No such order.  [stubbed]
            orders.save("tea") -> Mono, never subscribed
            orders.ids(5) -> Flux, emitted [1], then cancelled
            orders.audit() -> future, pending""");
        orders.later.cancel(false);
        assertThat(CrispyWorld.trace().toMermaid()).contains(": Mono, never subscribed", ": future, cancelled");
    }

    @Test
    void whatCannotBeFollowedOrEmittedIsRefused() {
        assertThat(orders.export()).isNotDone();

        assertThat(refusalOf(() -> spy.on("size").outcomes()))
                .isEqualTo(
                        "Cannot select the outcomes of orders.size(): it returns neither a CompletionStage nor a publisher. Leave outcomes() out: the call has its result.");
        assertThat(refusalOf(() -> spy.on("news").outcomes()))
                .contains("a watched publisher would not be a ConnectableFlux");
        assertThat(refusalOf(() -> spy.on("export").outcomes()))
                .contains("export() returned a FutureTask that cannot be followed");
        assertThat(refusalOf(() -> spy.on("find").outcomes().emits("tea")))
                .startsWith("Cannot stub the outcomes of orders.find(...)");
        assertThat(refusalOf(() -> spy.on("find").returns("x")))
                .endsWith("returns Mono, not \"x\" (String). Use emits(...), or give a value of that type.");
        assertThat(refusalOf(() -> spy.on("find").emits("a", "b"))).contains("a Mono has one value at most, not 2");
        assertThat(refusalOf(() -> spy.on("find").emits(7)))
                .endsWith("find(int) emits String, not 7. Give values of that type.");
        assertThat(refusalOf(() -> spy.on("size").failsWith(new Error()))).endsWith("Use raises(...).");
        assertThat(refusalOf(() -> spyInto(new Orders()).on("find").outcomes()))
                .endsWith(
                        "this spy does not watch publishers. Use followResults(), followResults = true on the annotation, or crispy.follow-results=true.");
    }

    interface Archive {
        CompletableFuture<List<String>> search();

        Flow.Publisher<String> feed();

        ParallelFlux<String> shards();
    }

    @Test
    void aDoublesFuturesAndPublishersAreEmpty() {
        Archive archive = doubleOf(Archive.class);

        assertThat(archive.search().join()).isEmpty();
        assertThat(JdkFlowAdapter.flowPublisherToFlux(archive.feed())
                        .collectList()
                        .block())
                .isEmpty();
        assertThat(archive.shards().sequential().collectList().block()).isEmpty();
    }

    @Test
    void aSystemPropertyFollowsForEverySpy() {
        SystemProperty.with("crispy.follow-results", "true", () -> {
            Orders other = doubleOf(Orders.class);
            other.find(1).block();
            spy(other).on("find").outcomes().verify(once());
        });
    }
}
