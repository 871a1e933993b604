package com.example;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.verifyInOrder;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.spring.CrispyDouble;
import dev.crispy.spring.CrispySpy;
import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.data.annotation.Id;
import org.springframework.data.r2dbc.repository.config.EnableR2dbcRepositories;
import org.springframework.data.repository.reactive.ReactiveCrudRepository;
import org.springframework.r2dbc.core.DatabaseClient;
import org.springframework.test.web.reactive.server.WebTestClient;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

@SpringBootTest(
        classes = OrderTests.Shop.class,
        webEnvironment = SpringBootTest.WebEnvironment.RANDOM_PORT,
        properties = "server.address=127.0.0.1")
class OrderTests {
    record Purchase(@Id Long id, String item) {}

    interface Purchases extends ReactiveCrudRepository<Purchase, Long> {}

    interface Mailer {
        Mono<Void> confirm(String item);
    }

    static class Orders {
        private final Purchases purchases;
        private final Mailer mailer;

        Orders(Purchases purchases, Mailer mailer) {
            this.purchases = purchases;
            this.mailer = mailer;
        }

        @Transactional
        public Mono<Purchase> place(String item) {
            return purchases.save(new Purchase(null, item)).delayUntil(saved -> mailer.confirm(item));
        }

        public Flux<Purchase> all() {
            return purchases.findAll();
        }
    }

    @RestController
    record Counter(Orders orders) {
        @PostMapping("/orders/{item}")
        Mono<Purchase> order(@PathVariable String item) {
            return orders.place(item);
        }

        /** The mistake: nobody subscribes. */
        @PostMapping("/hasty-orders/{item}")
        void orderHastily(@PathVariable String item) {
            orders.place(item);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @EnableR2dbcRepositories(considerNestedRepositories = true)
    @Import({Orders.class, Counter.class})
    static class Shop {}

    @CrispySpy(followResults = true)
    Purchases purchases;

    @CrispyDouble(followResults = true)
    Mailer mailer;

    WebTestClient web;

    @BeforeEach
    void open(@Autowired DatabaseClient database, @Value("${local.server.port}") int port) {
        database.sql(
                        "drop table if exists purchase; create table purchase(id bigint auto_increment primary key, item varchar(20))")
                .then()
                .block();
        web = WebTestClient.bindToServer()
                .baseUrl("http://127.0.0.1:" + port)
                .responseTimeout(Duration.ofSeconds(60))
                .build();
    }

    @Test
    void savesAndThenConfirms(@CrispySpy(followResults = true) Orders orders) {
        web.post().uri("/orders/tea").exchange().expectStatus().isOk();

        spy(purchases).on("save").outcomes().verify(once());
        verifyInOrder(
                spy(purchases).on("save").outcomes(), spy(mailer).on("confirm").outcomes());
        assertThat(spy(orders)
                        .on("place")
                        .outcomes()
                        .await(Duration.ofSeconds(30))
                        .result())
                .isEqualTo(new Purchase(1L, "tea"));
    }

    @Test
    void catchesADroppedMono(
            @CrispySpy(followResults = true, position = CrispySpy.Position.OUTSIDE_ADVICE) Orders orders) {
        web.post().uri("/hasty-orders/tea").exchange().expectStatus().isOk();

        spy(orders).on("place").verify(once());
        assertThatThrownBy(() -> spy(orders).on("place").outcomes().verify(once()))
                .hasMessageContaining("called once, but never subscribed to");
    }

    @Test
    void aLateFailureRollsBackThroughTheWatchedPublishers(@CrispySpy(followResults = true) Orders orders) {
        spy(mailer).on("confirm").failsWith(new IllegalStateException("No mail today."));

        web.post().uri("/orders/tea").exchange().expectStatus().is5xxServerError();

        assertThat(orders.all().collectList().block()).isEmpty();
        assertThat(spy(orders).on("place").outcomes().first().thrown()).isPresent();
    }

    @Test
    void aRepositoryEmitsWhatItIsTold(@Autowired Orders orders) {
        Purchase tea = new Purchase(7L, "tea");
        spy(purchases).on(p -> p.findAll()).emits(tea, tea);

        assertThat(orders.all().collectList().block()).containsExactly(tea, tea);
    }
}
