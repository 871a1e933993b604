package dev.crispy.spring;

import static dev.crispy.Crispy.followResults;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.ReceivedMessage;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@SpringJUnitConfig
class BeanOutcomeTests {
    private static final Duration SOON = Duration.ofSeconds(30);

    static class Exports {
        @Async
        public CompletableFuture<String> export(Supplier<String> work) {
            return CompletableFuture.completedFuture(work.get());
        }

        @Async
        public Future<String> exportPlainly(Supplier<String> work) {
            return CompletableFuture.completedFuture(work.get());
        }
    }

    static class Sessions {
        public Mono<String> purge() {
            return Mono.just("purged");
        }
    }

    record Janitor(Mono<String> sweep) {}

    @Configuration(proxyBeanMethods = false)
    @EnableAsync
    @Import({Exports.class, Sessions.class})
    static class Beans {
        @Bean
        Janitor janitor(Sessions sessions) {
            return new Janitor(sessions.purge());
        }

        @Bean
        Function<Flux<String>, Flux<Integer>> lengths() {
            return words -> words.map(String::length);
        }
    }

    @CrispySpy
    Exports exports;

    @CrispySpy(followResults = true)
    Sessions sessions;

    @CrispySpy(followResults = true)
    Function<Flux<String>, Flux<Integer>> lengths;

    @RepeatedTest(2)
    void aPublisherFromTheStartUpCountsInTheTestThatRunsIt(@Autowired Janitor janitor) {
        spy(sessions).on("purge").outcomes().verify(never());

        janitor.sweep().block();

        assertThat(spy(sessions).on("purge").outcomes().messages())
                .map(ReceivedMessage::result)
                .containsExactly("purged");
        spy(sessions).on("purge").verify(never());
    }

    @Test
    void aFunctionBeansTypeArgumentsCount() {
        lengths.apply(Flux.just("tea", "rice")).blockLast();
        assertThat(spy(lengths).on("apply").outcomes().first().result()).isEqualTo(List.of(3, 4));

        spy(lengths).on("apply").emits(7, 8);
        assertThat(lengths.apply(Flux.empty()).blockLast()).isEqualTo(8);
    }

    @Test
    void anAsyncMethodsOutcomeIsTheCallersFuture() {
        CompletableFuture<String> begun = new CompletableFuture<>();
        CompletableFuture<String> goOn = new CompletableFuture<>();
        CompletableFuture<String> export = exports.export(() -> {
            begun.complete("");
            return goOn.join();
        });
        begun.join();

        export.cancel(true);

        assertThat(spy(exports).on("export").outcomes().await(SOON).wasCancelled())
                .isTrue();
        goOn.complete("too late");
    }

    @ParameterizedTest
    @ValueSource(strings = {"export", "exportPlainly"})
    void anAsyncMethodsResultAndExceptionAreOutcomes(String method) {
        Function<Supplier<String>, Future<String>> export =
                method.equals("export") ? exports::export : exports::exportPlainly;
        IllegalStateException full = new IllegalStateException("The disk is full.");

        Future<String> done = export.apply(() -> "sales.csv");
        spy(exports).on(method).await(SOON);
        assertThat(spy(exports).on(method).outcomes().first().result()).isEqualTo("sales.csv");

        Future<String> failed = export.apply(() -> {
            throw full;
        });
        assertThat(spy(exports).on(method).outcomes().await(2, SOON).get(1).thrown())
                .containsSame(full);
        assertThat(List.of(done, failed)).allMatch(Future::isDone);
    }
}
