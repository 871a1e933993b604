package dev.crispy.spring.sharing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import jakarta.annotation.PostConstruct;
import jakarta.annotation.PreDestroy;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.EnableScheduling;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** Work that only waits, in a worker's hand or in a scheduler's queue, is the borrower's if it came during the loan. */
@Tag("sharing")
class WaitingWorkTests {
    static class Mailer {
        void send(List<String> batch) {}
    }

    static class Batcher {
        private final BlockingQueue<String> queue = new LinkedBlockingQueue<>();
        private final Thread worker = new Thread(this::work);

        @Autowired
        Mailer mailer;

        @PostConstruct
        void begin() {
            worker.start();
        }

        @PreDestroy
        void end() {
            worker.interrupt();
        }

        void handOver(String text) {
            queue.add(text);
            await().until(() -> queue.isEmpty() && worker.getState() == Thread.State.TIMED_WAITING);
        }

        private void work() {
            List<String> batch = new ArrayList<>();
            try {
                while (batch.size() < 10) {
                    Optional.ofNullable(queue.poll(20, TimeUnit.MILLISECONDS)).ifPresent(batch::add);
                }
                mailer.send(batch);
            } catch (InterruptedException closed) {
                // The context has ended.
            }
        }
    }

    static class Ticker {
        final AtomicInteger ticks = new AtomicInteger();

        @Scheduled(cron = "* * * * * *")
        void tick() {
            ticks.incrementAndGet();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableScheduling
    @Import({Mailer.class, Batcher.class, Ticker.class})
    static class Application {
        @Bean(destroyMethod = "shutdownNow")
        ScheduledThreadPoolExecutor timer() {
            return new ScheduledThreadPoolExecutor(1);
        }
    }

    @SpringJUnitConfig(Application.class)
    @ExtendWith(Sharing.class)
    static class Lending {
        static Future<?> earlier;

        @Test
        void schedules(@Autowired ScheduledThreadPoolExecutor timer) {
            earlier = timer.schedule(() -> {}, 1, TimeUnit.HOURS);
            assertThat(earlier).isNotDone();
        }
    }

    @SpringJUnitConfig(Application.class)
    @ExtendWith(Sharing.class)
    static class Borrowing {
        static Consumer<ApplicationContext> work;

        @MockitoBean
        Mailer mailer;

        @Test
        void works(ApplicationContext context) {
            work.accept(context);
            assertThat(context.getBean(Mailer.class)).isSameAs(mailer);
        }
    }

    @Test
    void anItemInAWorkersHandKeepsTheMock() {
        assertThat(keepsTheMockAfter(context -> context.getBean(Batcher.class).handOver("tea")))
                .isTrue();
    }

    @Test
    void aNewTaskKeepsTheMockAlthoughAnEarlierOneHasGone() {
        assertThat(keepsTheMockAfter(context -> {
                    Lending.earlier.cancel(false);
                    assertThat((Future<?>) context.getBean(ScheduledThreadPoolExecutor.class)
                                    .schedule(() -> {}, 1, TimeUnit.HOURS))
                            .isNotDone();
                }))
                .isTrue();
    }

    @Test
    void aWorkerThatFindsNothingAndTheNextRunOfACronJobDoNot() {
        assertThat(keepsTheMockAfter(context -> {
                    AtomicInteger ticks = context.getBean(Ticker.class).ticks;
                    int before = ticks.get();
                    await().until(() -> ticks.get() > before);
                }))
                .isFalse();
    }

    private static boolean keepsTheMockAfter(Consumer<ApplicationContext> work) {
        Borrowing.work = work;
        try {
            Sharing.run(Lending.class, Borrowing.class).assertPassed(2);
            Set<ApplicationContext> contexts = Sharing.contextsOf(Lending.class, Borrowing.class);
            assertThat(contexts).hasSize(1);
            return Mockito.mockingDetails(contexts.iterator().next().getBean(Mailer.class))
                    .isMock();
        } finally {
            Sharing.closeAll();
        }
    }
}
