package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.ReceivedMessage;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.EventListener;
import org.springframework.core.Ordered;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.test.annotation.DirtiesContext;

@SpringBootTest
@DirtiesContext
class BackgroundWorkTests {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @Configuration(proxyBeanMethods = false)
    @EnableAsync
    @EnableScheduling
    @Import({Worker.class, Ticker.class, Listener.class, Consumer.class, Subscriptions.class})
    static class Application {}

    static class Worker {
        @Async
        public CompletableFuture<String> work() {
            return CompletableFuture.completedFuture("done");
        }
    }

    static class Ticker {
        @Scheduled(fixedDelay = 10)
        public void tick() {}

        @EventListener
        public void hear(String news) {}
    }

    static class Bell extends ApplicationEvent {
        Bell() {
            super("bell");
        }
    }

    static class Listener implements ApplicationListener<Bell> {
        private int rings;

        @Override
        public void onApplicationEvent(Bell bell) {
            rings++;
        }

        int rings() {
            return rings;
        }
    }

    static class Consumer {
        public void consume() {}
    }

    /** Keeps the bean to call it later, as the post-processors of message listeners do. */
    static class Subscriptions implements BeanPostProcessor, Ordered {
        Consumer subscriber;

        @Override
        public int getOrder() {
            return LOWEST_PRECEDENCE;
        }

        @Override
        public Object postProcessAfterInitialization(Object bean, String name) {
            if (bean instanceof Consumer consumer) {
                subscriber = consumer;
            }
            return bean;
        }
    }

    @Autowired
    ApplicationEventPublisher events;

    @CrispySpy
    Worker worker;

    @CrispySpy
    Ticker ticker;

    @CrispySpy
    Listener listener;

    @Test
    void anAsyncMethodIsLoggedOnItsOwnThread() throws Exception {
        assertThat(worker.work().get()).isEqualTo("done");

        assertThat(spy(worker).on("work").await(PATIENCE).thread()).isNotSameAs(Thread.currentThread());
        spy(worker).on("work").verify(once());
    }

    @Test
    void aScheduledMethodCanBeAwaited() {
        assertThat(spy(ticker).on("tick").await(3, PATIENCE)).hasSize(3);
    }

    @Test
    void listenersFireOnceForEachEvent() {
        events.publishEvent("news");
        events.publishEvent(new Bell());

        assertThat(spy(ticker).on("hear").messages()).containsExactly(ReceivedMessage.of("hear", "news"));
        spy(listener).on("onApplicationEvent").verify(once());
        assertThat(listener.rings()).isEqualTo(1);
    }

    @Test
    void aPostProcessorThatKeepsTheBeanKeepsTheSpiedOne(
            @CrispySpy Consumer consumer, @Autowired Subscriptions subscriptions) {
        subscriptions.subscriber.consume();

        spy(consumer).on("consume").verify(once());
    }
}
