package dev.crispy;

import static dev.crispy.Crispy.followResults;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyAround;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.Calls;
import dev.crispy.junit.CrispyExtension;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.reactivestreams.Publisher;
import reactor.core.Scannable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;
import reactor.util.context.Context;

/** Runs each source under each operator, watched and unwatched. The application must notice no difference. */
@ExtendWith(CrispyExtension.class)
class WatchedPublisherTests {
    public interface Store {
        Publisher<?> load();
    }

    private static final Scheduler UP = Schedulers.newSingle("up", true);
    private static final Scheduler DOWN = Schedulers.newSingle("down", true);

    /** Each element says on which thread it was made. */
    private static final Map<String, Supplier<Publisher<?>>> SOURCES = Map.ofEntries(
            entry("just", () -> Mono.just("a")),
            entry("empty", Mono::empty),
            entry("error", () -> Mono.error(new IllegalStateException("down"))),
            entry("checked error", () -> Mono.error(new IOException("down"))),
            entry("callable", () -> Mono.fromCallable(WatchedPublisherTests::thread)),
            entry("failing callable", () -> Mono.fromCallable(() -> Integer.parseInt(thread()))),
            entry("runnable", () -> Mono.fromRunnable(() -> {})),
            entry("mapped", () -> Mono.just("a").map(a -> thread())),
            entry(
                    "deferred",
                    () -> Mono.deferContextual(context -> Mono.just(thread() + context.getOrDefault("key", "")))),
            entry("one", () -> Flux.just("a")),
            entry("none", Flux::empty),
            entry("error of a Flux", () -> Flux.error(new IllegalStateException("down"))),
            entry("several", () -> Flux.just("a", "b", "c")),
            entry("stream", () -> Flux.fromStream(() -> Stream.of(1, 2, 3).map(row -> thread()))),
            entry("failing map", () -> Flux.range(0, 3).map(i -> thread() + 1 / (i - 1))),
            entry("hidden", () -> Flux.range(0, 3).map(i -> thread()).hide()),
            entry("queue", WatchedPublisherTests::filledQueue),
            entry(
                    "subscribed elsewhere",
                    () -> Flux.range(0, 3).map(i -> thread()).subscribeOn(UP)));

    private static final Map<String, Function<Publisher<?>, Publisher<?>>> OPERATORS = Map.ofEntries(
            entry("nothing", source -> source),
            entry(
                    "publishOn",
                    source -> source instanceof Mono<?> mono
                            ? mono.publishOn(DOWN)
                            : Flux.from(source).publishOn(DOWN)),
            entry(
                    "subscribeOn",
                    source -> source instanceof Mono<?> mono
                            ? mono.subscribeOn(DOWN)
                            : Flux.from(source).subscribeOn(DOWN)),
            entry(
                    "map, publishOn",
                    source -> Flux.from(source).map(each -> each + thread()).publishOn(DOWN)),
            entry("filter", source -> Flux.from(source).filter(each -> !each.equals("b"))),
            entry("take", source -> Flux.from(source).take(1)),
            entry("last", source -> orNoElement(fluxOf(source).last())),
            entry("last or default", source -> Flux.<Object>from(source).last("none")),
            entry("single", source -> orNoElement(fluxOf(source).single())),
            entry("next", source -> Flux.from(source).next()),
            entry("sort", source -> Flux.from(source).sort()),
            entry("collect", source -> Flux.from(source).collectList()),
            entry("concatMap", source -> Flux.from(source).concatMap(each -> Mono.just(each + thread()), 2)),
            entry("inside flatMap", source -> Flux.just(1, 2).take(1).flatMap(unused -> source)),
            entry("zip", source -> Flux.zip(source, Flux.range(0, 9), (each, i) -> each + "" + i)),
            entry("context", source -> Flux.from(source).contextWrite(Context.of("key", "!"))),
            entry("onErrorContinue", WatchedPublisherTests::withSkippedItems),
            entry(
                    "block on a non-blocking thread",
                    source -> Mono.fromCallable(() -> source instanceof Mono<?> mono ? mono.block() : "no Mono")
                            .subscribeOn(DOWN)));

    private static Flux<?> fluxOf(Publisher<?> source) {
        return source instanceof Mono<?> mono ? mono.flux() : Flux.from(source);
    }

    /** Reactor words this error differently for a constant, which a watched publisher never is. */
    private static Mono<Object> orNoElement(Mono<?> source) {
        return source.cast(Object.class).onErrorReturn(NoSuchElementException.class, "no element");
    }

    private static String thread() {
        return Thread.currentThread().getName();
    }

    private static Publisher<?> filledQueue() {
        Sinks.Many<String> sink = Sinks.many().unicast().onBackpressureBuffer();
        List.of("a", "b", "c").forEach(each -> sink.tryEmitNext(each).orThrow());
        sink.tryEmitComplete().orThrow();
        return sink.asFlux();
    }

    private static Publisher<?> withSkippedItems(Publisher<?> source) {
        List<Object> skipped = new CopyOnWriteArrayList<>();
        return Flux.just(1, 2)
                .take(1)
                .<Object>flatMap(unused -> source)
                .onErrorContinue((error, item) -> skipped.add(item))
                .concatWith(Mono.fromCallable(() -> "skipped " + skipped));
    }

    /** The upstream thread is held until subscribing has returned. Otherwise the two would race to drain a queue. */
    private static List<String> signalsOf(Publisher<?> publisher) {
        CompletableFuture<Void> subscribed = new CompletableFuture<>();
        UP.schedule(subscribed::join);
        CompletableFuture<List<String>> signals = Flux.from(publisher)
                .hide()
                .materialize()
                .map(signal -> signal + " on " + thread())
                .collectList()
                .toFuture();
        subscribed.complete(null);
        return signals.orTimeout(30, TimeUnit.SECONDS).join();
    }

    static Stream<String> sources() {
        return SOURCES.keySet().stream().sorted();
    }

    @ParameterizedTest
    @MethodSource("sources")
    void signalsAndThreadsStayTheSame(String source) {
        Store real = SOURCES.get(source)::get;
        Store watched = spyAround(Store.class, real, followResults());

        assertThat(OPERATORS)
                .allSatisfy((name, operator) -> assertThat(signalsOf(operator.apply(watched.load())))
                        .as(name)
                        .isEqualTo(signalsOf(operator.apply(real.load()))));
    }

    @ParameterizedTest
    @MethodSource("sources")
    void eachRunIsOneFinishedOutcomeAndADroppedChainIsNone(String source) {
        Store watched = spyAround(Store.class, SOURCES.get(source)::get, followResults());
        Calls<?> outcomes = spy(watched).on("load").outcomes();

        assertThat(OPERATORS).allSatisfy((name, operator) -> {
            if (!name.startsWith("block")) {
                CrispyWorld.reset();
                Publisher<?> chain = operator.apply(watched.load());
                outcomes.verify(never());
                signalsOf(chain);
                outcomes.await(Duration.ofSeconds(5));
                outcomes.verify(once());
            }
        });
    }

    @Test
    void polledElementsAreLogged() {
        Store watched = spyAround(Store.class, WatchedPublisherTests::filledQueue, followResults());

        signalsOf(Flux.from(watched.load()).publishOn(DOWN));

        assertThat(spy(watched).on("load").outcomes().first().result()).isEqualTo(List.of("a", "b", "c"));
    }

    @Test
    void sortLeavesACheckedErrorAsItIs() {
        Store real = () -> Flux.error(new IOException("down"));
        Store watched = spyAround(Store.class, real, followResults());

        assertThat(signalsOf(Flux.from(watched.load()).sort()))
                .containsExactly("onError(java.io.IOException: down) on " + thread());
    }

    @Test
    void theNameStays() {
        Store watched = spyAround(Store.class, () -> Mono.just(1).name("rates"), followResults());

        assertThat(Scannable.from(watched.load()).name()).isEqualTo("rates");
    }
}
