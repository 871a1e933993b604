package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spring.bean.reach.Proxies;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.Timer;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.concurrent.ThreadPoolTaskExecutor;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** Tells whether work that was set off since some moment is still under way, and so might yet call a bean. */
public final class RunningWork {
    private static final Duration PATIENCE = Duration.ofMillis(500);

    private final List<Runnable> undoings = new ArrayList<>();
    private final AtomicInteger unpooled = new AtomicInteger();
    private final RunningThreads threads;
    private final List<BooleanSupplier> hasNewTasks;
    private final boolean mayHidePlans;

    /**
     * Starts watching the context's executors and the JVM's threads.
     *
     * @param holders the beans that could make such a call, with their parts
     * @param decorators gives the decorator that an executor has
     */
    public RunningWork(
            DefaultListableBeanFactory factory,
            List<Object> holders,
            Function<SimpleAsyncTaskExecutor, TaskDecorator> decorators) {
        Set<String> holderClasses = holders.stream()
                .flatMap(each -> Types.hierarchy(each.getClass()).stream())
                .filter(ClassOrigins::isApplications)
                .map(Class::getName)
                .collect(Collectors.toSet());
        List<Object> pools = new ArrayList<>(List.of(ForkJoinPool.commonPool()));
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Stream.concat(Arrays.stream(factory.getSingletonNames()).map(factory::getSingleton), holders.stream())
                .filter(each -> each instanceof Executor || each instanceof Timer)
                .map(Proxies::implementationOf)
                .filter(each -> seen.add(each) && !MockitoMocks.isMock(each))
                .forEach(each -> {
                    if (each instanceof SimpleAsyncTaskExecutor executor) {
                        count(executor, decorators.apply(executor));
                    } else {
                        pools.add(each);
                    }
                });
        this.threads = new RunningThreads(holderClasses, factory.getBeanClassLoader());
        this.hasNewTasks = pools.stream().map(RunningWork::watch).toList();
        this.mayHidePlans = !holderClasses.isEmpty() && pools.stream().anyMatch(RunningWork::hidesItsPlans);
    }

    /** Waits briefly for the work to end, then stops watching. Returns true if it has ended. */
    public boolean endsSoon() {
        long end = System.nanoTime() + PATIENCE.toNanos();
        boolean isUnderWay = isUnderWay();
        while (isUnderWay && end - System.nanoTime() > 0) {
            LockSupport.parkNanos(PATIENCE.toNanos() / 100);
            isUnderWay = isUnderWay();
        }
        undoings.forEach(Runnable::run);
        return !isUnderWay && !mayHidePlans;
    }

    private static boolean hidesItsPlans(Object pool) {
        return pool instanceof Timer
                || (pool instanceof ScheduledExecutorService
                        && !(pool instanceof ThreadPoolExecutor || pool instanceof ForkJoinPool));
    }

    /**
     * Counts the executor's running tasks with a decorator. It keeps no count itself, and may use virtual threads,
     * which cannot be listed.
     */
    private void count(SimpleAsyncTaskExecutor executor, TaskDecorator own) {
        undoings.add(() -> executor.setTaskDecorator(own));
        executor.setTaskDecorator(task -> {
            Runnable decorated = own.decorate(task);
            unpooled.incrementAndGet();
            return () -> {
                try {
                    decorated.run();
                } finally {
                    unpooled.decrementAndGet();
                }
            };
        });
    }

    /**
     * Asks the pools both before and after the threads, because a task that a worker has just taken is briefly in none
     * of a pool's counts.
     */
    private boolean isUnderWay() {
        return unpooled.get() > 0
                || hasNewTasks.stream().anyMatch(BooleanSupplier::getAsBoolean)
                || threads.oneAtWork().isPresent()
                || hasNewTasks.stream().anyMatch(BooleanSupplier::getAsBoolean);
    }

    private static BooleanSupplier watch(Object executor) {
        Object pool = executor instanceof ThreadPoolTaskExecutor tasks
                ? tasks.getThreadPoolExecutor()
                : executor instanceof ThreadPoolTaskScheduler scheduler
                        ? scheduler.getScheduledThreadPoolExecutor()
                        : executor;
        if (pool instanceof ScheduledThreadPoolExecutor timed) {
            // A periodic task always counts as one.
            long before = tasksIn(timed);
            return () -> tasksIn(timed) > before;
        }
        if (pool instanceof ThreadPoolExecutor threads) {
            long everBefore = threads.getTaskCount();
            return () -> tasksIn(threads) > 0 && threads.getTaskCount() > everBefore;
        }
        // Once a worker has timed out, JDK 17 calls the pool quiescent although a submission waits.
        return () -> pool instanceof ForkJoinPool forks && (forks.hasQueuedSubmissions() || !forks.isQuiescent());
    }

    /** Queued plus running tasks. The queue is read first, so that a task which starts meanwhile is not missed. */
    private static long tasksIn(ThreadPoolExecutor pool) {
        return (long) pool.getQueue().size() + pool.getActiveCount();
    }
}
