package dev.crispy.spring.sharing;

import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.crispy.testing.Jupiter;
import jakarta.annotation.PreDestroy;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ForkJoinWorkerThread;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.mockito.listeners.MockCreationListener;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ConcurrentTaskScheduler;
import org.springframework.scheduling.concurrent.SimpleAsyncTaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** What a borrower leaves behind never reaches the real bean. */
@ExtendWith(OutputCaptureExtension.class)
@Timeout(120)
@Tag("sharing")
class LoanEndTests {
    static final List<String> REALLY_SENT = new CopyOnWriteArrayList<>();
    static volatile CountDownLatch classHasEnded;
    static volatile CountDownLatch done;

    static class Uploader {
        void send(String line) {
            REALLY_SENT.add(line);
        }
    }

    static class Outbox {
        /** Its state is in a superclass whose fields cannot be read. */
        private static final class Lines extends ArrayList<String> {}

        private final List<String> lines = new Lines();

        @Autowired
        Uploader uploader;

        void keep(String line) {
            lines.add(line);
        }

        @PreDestroy
        void flush() {
            lines.forEach(uploader::send);
        }

        void sendLater() {
            assertThat(awaitTheEnd()).isTrue();
            uploader.send("late");
            done.countDown();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Import({Uploader.class, Outbox.class})
    static class Application {
        @Bean
        ThreadPoolTaskExecutor pool() {
            return new ThreadPoolTaskExecutor();
        }

        @Bean
        SimpleAsyncTaskExecutor unpooled() {
            return new SimpleAsyncTaskExecutor();
        }

        /** Its worker times out at once, and the next one is slow to start. */
        @Bean(destroyMethod = "shutdownNow")
        ForkJoinPool idled() {
            AtomicInteger workers = new AtomicInteger();
            return new ForkJoinPool(
                    1,
                    pool -> new ForkJoinWorkerThread(pool) {
                        @Override
                        protected void onStart() {
                            assertThat(workers.getAndIncrement() == 0 || awaitTheEnd())
                                    .isTrue();
                        }
                    },
                    null,
                    false,
                    1,
                    1,
                    1,
                    null,
                    20,
                    TimeUnit.MILLISECONDS);
        }
    }

    @SpringJUnitConfig(Application.class)
    @ExtendWith(Sharing.class)
    abstract static class Base {
        @Autowired
        Outbox outbox;
    }

    static class Plain extends Base {
        @Test
        void hasTheRealBean() {
            assertThat(Mockito.mockingDetails(outbox.uploader).isMock()).isFalse();
        }
    }

    static class Leaving extends Base {
        static Consumer<ApplicationContext> work;

        @MockitoBean
        Uploader uploader;

        @Test
        void leavesSomething(ApplicationContext context) {
            work.accept(context);
            assertThat(outbox.uploader).isSameAs(uploader);
        }
    }

    @AfterEach
    void nothingWasSent() {
        List<String> sent = List.copyOf(REALLY_SENT);
        REALLY_SENT.clear();
        assertThat(sent).isEmpty();
    }

    @Test
    void aChangedHolderKeepsTheMockAndTheContextIsNotUsedAgain(CapturedOutput output) {
        Leaving.work = context -> context.getBean(Outbox.class).keep("test data");
        Sharing.run(Plain.class, Leaving.class).assertPassed(2);
        Set<ApplicationContext> lent = contextsOf(Plain.class, Leaving.class);

        Jupiter.run(Plain.class).assertPassed(1);

        assertThat(lent)
                .hasSize(1)
                .isNotEqualTo(contextsOf(Plain.class))
                .noneMatch(context -> ((ConfigurableApplicationContext) context).isActive());
        Jupiter.run(Closing.class).assertPassed(1);
        assertThat(output.getOut()).contains("1 saved");
    }

    @DirtiesContext
    static class Closing extends Plain {}

    static class ClosedScheduler {
        @Bean(destroyMethod = "shutdownNow")
        ScheduledExecutorService scheduler() {
            return Executors.newSingleThreadScheduledExecutor();
        }
    }

    @ContextConfiguration(classes = ClosedScheduler.class)
    static class Scheduling extends Plain {}

    @ContextConfiguration(classes = ClosedScheduler.class)
    static class MayHaveScheduled extends Leaving {}

    @Test
    void aSchedulerThatShowsNoQueueCountsAsBusy() {
        Leaving.work = context -> {};
        Sharing.run(Scheduling.class, MayHaveScheduled.class).assertPassed(2);

        assertThat(contextsOf(Scheduling.class, MayHaveScheduled.class))
                .singleElement()
                .matches(context ->
                        Mockito.mockingDetails(context.getBean(Uploader.class)).isMock());
    }

    static class OtherSchedulers {
        @Bean
        SimpleAsyncTaskScheduler simple() {
            return new SimpleAsyncTaskScheduler();
        }

        @Bean
        ConcurrentTaskScheduler adapted() {
            return new ConcurrentTaskScheduler(new ScheduledThreadPoolExecutor(0));
        }

        /** Nothing has initialized its executor. */
        @Bean
        Reminders reminders(Uploader uploader) {
            return new Reminders(uploader, new ThreadPoolTaskScheduler());
        }
    }

    record Reminders(Uploader uploader, ThreadPoolTaskScheduler own) {}

    @ContextConfiguration(classes = OtherSchedulers.class)
    static class WithSchedulers extends Plain {}

    @ContextConfiguration(classes = OtherSchedulers.class)
    static class LeavingWithSchedulers extends Leaving {}

    @ParameterizedTest
    @CsvSource({"simple, false", "adapted, false", "own, false", "simple, true"})
    void soDoesATaskOnAnySchedulerUnlessItIsCancelled(String name, boolean isCancelled) {
        Leaving.work = context -> {
            ThreadPoolTaskScheduler own = context.getBean(Reminders.class).own();
            own.setDaemon(true);
            own.initialize();
            Future<?> task = (name.equals("own") ? own : context.getBean(name, TaskScheduler.class))
                    .schedule(() -> {}, Instant.now().plusSeconds(3_600));
            assertThat(isCancelled && task.cancel(false)).isEqualTo(isCancelled);
        };

        Sharing.run(WithSchedulers.class, LeavingWithSchedulers.class).assertPassed(2);

        assertThat(contextsOf(WithSchedulers.class, LeavingWithSchedulers.class))
                .singleElement()
                .matches(context ->
                        Mockito.mockingDetails(context.getBean(Uploader.class)).isMock() != isCancelled);
    }

    @Test
    void workThatOutlivesItsContextStillReachesNoRealCode() throws Exception {
        classHasEnded = new CountDownLatch(1);
        done = new CountDownLatch(1);
        Leaving.work = context -> new Thread(context.getBean(Outbox.class)::sendLater).start();
        Sharing.run(Plain.class, Leaving.class).assertPassed(2);

        Sharing.closeAll();
        classHasEnded.countDown();

        assertThat(done.await(30, TimeUnit.SECONDS)).isTrue();
    }

    @Test
    void soDoesANewThreadThatIsHeldUpOnItsWayToTheHolder() throws Exception {
        Object gate = new Object();
        List<Thread> threads = new ArrayList<>();
        Leaving.work = context -> {
            Thread thread = new Thread(() -> {
                synchronized (gate) {
                    context.getBean(Outbox.class).uploader.send("held up");
                }
            });
            threads.add(thread);
            thread.start();
            await().until(() -> thread.getState() == Thread.State.BLOCKED);
        };

        synchronized (gate) {
            Sharing.run(Plain.class, Leaving.class).assertPassed(2);
        }
        threads.get(0).join();

        assertThat(contextsOf(Plain.class, Leaving.class))
                .singleElement()
                .satisfies(context ->
                        Mockito.verify(context.getBean(Uploader.class)).send("held up"));
    }

    @SpringJUnitConfig(Uploader.class)
    @ExtendWith(Sharing.class)
    static class WithoutHolder {
        @Test
        void starts(ApplicationContext context) {
            assertThat(context.getBeansOfType(Outbox.class)).isEmpty();
        }
    }

    static class LeavingWithoutHolder extends WithoutHolder {
        @MockitoBean
        Uploader uploader;

        @Test
        @Override
        void starts(ApplicationContext context) {
            Leaving.work.accept(context);
            assertThat(context.getBean(Uploader.class)).isSameAs(uploader);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void soDoesANewThreadThatWaitsInTheTestsOwnCode(boolean hasHolder) throws Exception {
        Class<?> lender = hasHolder ? Plain.class : WithoutHolder.class;
        Class<?> borrower = hasHolder ? Leaving.class : LeavingWithoutHolder.class;
        classHasEnded = new CountDownLatch(1);
        List<Thread> threads = new ArrayList<>();
        Leaving.work = context -> {
            Uploader uploader = context.getBean(Uploader.class);
            Thread thread = new Thread(() -> uploader.send("after " + awaitTheEnd()));
            threads.add(thread);
            thread.start();
            await().until(() -> thread.getState() == Thread.State.TIMED_WAITING);
        };

        Sharing.run(lender, borrower).assertPassed(2);
        classHasEnded.countDown();
        threads.get(0).join();

        assertThat(contextsOf(lender, borrower))
                .singleElement()
                .satisfies(context ->
                        Mockito.verify(context.getBean(Uploader.class)).send("after true"));
    }

    @Test
    void aThreadOfTheJvmIsNoBorrowersWork() throws Exception {
        classHasEnded = new CountDownLatch(1);
        ThreadGroup root = Thread.currentThread().getThreadGroup().getParent();
        Thread thread = new Thread(root, LoanEndTests::awaitTheEnd);
        Leaving.work = context -> thread.start();

        Sharing.run(WithoutHolder.class, LeavingWithoutHolder.class).assertPassed(2);
        classHasEnded.countDown();
        thread.join();

        assertThat(contextsOf(WithoutHolder.class, LeavingWithoutHolder.class))
                .singleElement()
                .matches(context ->
                        !Mockito.mockingDetails(context.getBean(Uploader.class)).isMock());
    }

    static class MockingBoth extends Base {
        @MockitoBean
        Uploader uploader;

        @MockitoBean
        Outbox mock;

        @Test
        void hasItsMocks() {
            assertThat(outbox).isSameAs(mock);
        }
    }

    @Test
    void aLoanThatFailsHalfWayLeavesNoMockBehind(CapturedOutput output) {
        AtomicInteger mocks = new AtomicInteger();
        MockCreationListener failingOnce = (mock, settings) -> {
            if (mocks.incrementAndGet() == 2) {
                throw new IllegalStateException("Not now.");
            }
        };
        Sharing.closeAll();
        Mockito.framework().addListener(failingOnce);
        try {
            Jupiter.run(Sharing.with("crispy.share-contexts.trust", "*"), Plain.class, MockingBoth.class)
                    .assertPassed(2);
        } finally {
            Mockito.framework().removeListener(failingOnce);
        }

        assertThat(output.getOut())
                .contains("MockingBoth: a bean could not become its mock (IllegalStateException: Not now.).");
        assertThat(contextsOf(Plain.class)
                        .iterator()
                        .next()
                        .getBeansOfType(Object.class)
                        .values())
                .noneMatch(bean -> Mockito.mockingDetails(bean).isMock());
    }

    @Test
    void aNewThreadThatOnlyWaitsForTasksIsIdle() {
        ExecutorService pool = Executors.newSingleThreadExecutor();
        Leaving.work = context -> pool.execute(() -> {});

        Sharing.run(WithoutHolder.class, LeavingWithoutHolder.class).assertPassed(2);
        pool.shutdown();

        assertThat(contextsOf(WithoutHolder.class, LeavingWithoutHolder.class))
                .singleElement()
                .matches(context ->
                        !Mockito.mockingDetails(context.getBean(Uploader.class)).isMock());
    }

    @ParameterizedTest
    @ValueSource(strings = {"pool", "unpooled", "thread", "common", "idled"})
    void soDoesWorkThatIsStillRunning(String executor) throws Exception {
        classHasEnded = new CountDownLatch(1);
        done = new CountDownLatch(1);
        Leaving.work = context -> {
            Outbox outbox = context.getBean(Outbox.class);
            Executor way = switch (executor) {
                case "thread" -> task -> new Thread(task).start();
                case "common" -> ForkJoinPool.commonPool();
                case "idled" -> afterItsWorkerHasGone(context.getBean(ForkJoinPool.class));
                default -> context.getBean(executor, Executor.class);
            };
            // No frame of the holder's is on the stack while it waits.
            way.execute(
                    executor.equals("thread")
                            ? outbox::sendLater
                            : () -> {
                                assertThat(awaitTheEnd()).isTrue();
                                outbox.sendLater();
                            });
        };

        Sharing.run(Plain.class, Leaving.class).assertPassed(2);
        classHasEnded.countDown();

        assertThat(done.await(30, TimeUnit.SECONDS)).isTrue();
        assertThat(contextsOf(Plain.class, Leaving.class)).hasSize(1);
    }

    static class StartingWork extends Base {
        static CountDownLatch mayEnd;

        @Test
        void leavesATask(@Autowired ThreadPoolTaskExecutor pool) {
            pool.execute(() -> await().atMost(Duration.ofSeconds(30)).until(() -> mayEnd.getCount() == 0));
        }
    }

    @Test
    void workThatWasThereBeforeDoesNotHideTheBorrowers() throws Exception {
        classHasEnded = new CountDownLatch(1);
        done = new CountDownLatch(1);
        StartingWork.mayEnd = new CountDownLatch(1);
        Leaving.work = context -> {
            Outbox outbox = context.getBean(Outbox.class);
            ThreadPoolTaskExecutor pool = context.getBean(ThreadPoolTaskExecutor.class);
            CountDownLatch started = new CountDownLatch(1);
            pool.execute(() -> {
                started.countDown();
                assertThat(awaitTheEnd()).isTrue();
                outbox.sendLater();
            });
            StartingWork.mayEnd.countDown();
            await().until(() -> started.getCount() == 0);
        };

        Sharing.run(StartingWork.class, Leaving.class).assertPassed(2);
        classHasEnded.countDown();

        assertThat(done.await(30, TimeUnit.SECONDS)).isTrue();
        assertThat(contextsOf(StartingWork.class, Leaving.class)).hasSize(1);
    }

    private static Executor afterItsWorkerHasGone(ForkJoinPool pool) {
        pool.execute(() -> {});
        await().until(() -> pool.getPoolSize() == 0);
        return pool;
    }

    private static boolean awaitTheEnd() {
        try {
            return classHasEnded.await(30, TimeUnit.SECONDS);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }
}
