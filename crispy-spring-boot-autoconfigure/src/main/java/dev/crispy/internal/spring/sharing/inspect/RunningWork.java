package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.Weaving;
import dev.crispy.internal.spring.bean.reach.Proxies;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.Timer;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.scheduling.TaskScheduler;
import org.springframework.scheduling.concurrent.ThreadPoolTaskScheduler;

/** Tells whether work that was set off since some moment is still under way, and so might yet call a bean. */
public final class RunningWork {
    private static final Duration PATIENCE = Duration.ofMillis(500);

    private final DefaultListableBeanFactory factory;
    private final Supplier<List<Object>> holders;
    private final RunningThreads threads;
    private final IdentityHashMap<Object, Long> countsBefore = new IdentityHashMap<>();
    private final IdentityHashMap<Object, ScheduledTasks> scheduled = new IdentityHashMap<>();
    private final Set<Object> unpooledTasks = ConcurrentHashMap.newKeySet();
    private final List<Runnable> undoings = new ArrayList<>();

    /**
     * Starts watching the context's executors and the JVM's threads.
     *
     * @param holders gives the beans that could make such a call, with their parts
     * @param decorators gives the decorator that an executor has
     */
    public RunningWork(
            DefaultListableBeanFactory factory,
            Supplier<List<Object>> holders,
            Function<SimpleAsyncTaskExecutor, TaskDecorator> decorators) {
        this.factory = factory;
        this.holders = holders;
        List<Object> parts = holders.get();
        this.threads = new RunningThreads(
                parts.stream()
                        .map(Object::getClass)
                        .distinct()
                        .flatMap(type -> Types.hierarchy(type).stream())
                        .filter(ClassOrigins::isApplications)
                        .map(Class::getName)
                        .collect(Collectors.toSet()),
                watchQueuesAmong(parts),
                factory.getBeanClassLoader());
        for (Object each : executorsAmong(parts)) {
            if (each instanceof SimpleAsyncTaskExecutor executor) {
                count(executor, decorators.apply(executor));
            } else if (each instanceof ScheduledThreadPoolExecutor pool) {
                scheduled.put(pool, ScheduledTasks.of(pool, factory, PATIENCE));
            } else if (each instanceof ThreadPoolExecutor pool) {
                countsBefore.put(pool, pool.getTaskCount());
            }
        }
    }

    /** Waits briefly for the work to end. Says where it is if it has not, or may not have. */
    public Optional<String> leftRunning() {
        List<Object> executors = executorsAmong(holders.get());
        long end = System.nanoTime() + PATIENCE.toNanos();
        Optional<String> work = findIn(executors);
        while (work.isPresent() && end - System.nanoTime() > 0) {
            LockSupport.parkNanos(PATIENCE.toNanos() / 100);
            work = findIn(executors);
        }
        return work.map(place -> "left work running " + place)
                .or(() -> executors.stream()
                        .filter(RunningWork::hidesItsTasks)
                        .map(each -> "may have scheduled work on " + nameOf(each) + ", whose tasks Crispy cannot read")
                        .findFirst());
    }

    public void stopWatching() {
        undoings.forEach(Runnable::run);
    }

    /** The result is true as long as there are blocking queues among the parts, and nothing has been put into any. */
    private BooleanSupplier watchQueuesAmong(List<Object> parts) {
        Set<Object> queues = Collections.newSetFromMap(new IdentityHashMap<>());
        parts.stream().filter(BlockingQueue.class::isInstance).forEach(queues::add);
        AtomicBoolean areUnused = new AtomicBoolean(!queues.isEmpty());
        try {
            // An element is the first argument of add, put and offer. Taking one needs no argument, or only a timeout.
            queues.forEach(queue -> undoings.add(Weaving.observe(queue, arguments -> {
                if (arguments.length == 1 || arguments.length == 3) {
                    areUnused.set(false);
                }
            })));
        } catch (CrispyException cannotBeWatched) {
            areUnused.set(false);
        }
        return areUnused::get;
    }

    /** The executors and schedulers among the beans and the holders' parts, with those that they delegate to. */
    private List<Object> executorsAmong(List<Object> parts) {
        List<Object> candidates = new ArrayList<>(parts);
        candidates.add(ForkJoinPool.commonPool());
        Arrays.stream(factory.getSingletonNames()).map(factory::getSingleton).forEach(candidates::add);
        Set<Object> found = Collections.newSetFromMap(new IdentityHashMap<>());
        for (int i = 0; i < candidates.size(); i++) {
            Object each = candidates.get(i);
            if ((each instanceof Executor || isScheduler(each))
                    && !MockitoMocks.isMock(each)
                    && found.add(Proxies.implementationOf(each))) {
                Fields.valuesOf(Proxies.implementationOf(each)).stream()
                        .filter(Objects::nonNull)
                        .forEach(candidates::add);
            }
        }
        return List.copyOf(found);
    }

    /** Quartz and Reactor both call their interface {@code Scheduler}. */
    private static boolean isScheduler(@Nullable Object object) {
        return object instanceof TaskScheduler
                || object instanceof ScheduledExecutorService
                || object instanceof Timer
                || (object != null
                        && Types.hierarchy(object.getClass()).stream()
                                .anyMatch(type ->
                                        type.getName().endsWith(".Scheduler") && !ClassOrigins.isApplications(type)));
    }

    /** A scheduler can be read if it is one of the JDK's pools, or delegates to another scheduler, which is then asked. */
    private static boolean hidesItsTasks(Object executor) {
        return isScheduler(executor)
                && !(executor instanceof ThreadPoolExecutor
                        || executor instanceof ForkJoinPool
                        || executor instanceof ThreadPoolTaskScheduler)
                && Fields.valuesOf(executor).stream().noneMatch(RunningWork::isScheduler);
    }

    /**
     * Counts the executor's running tasks with a decorator. It keeps no count itself, and may use virtual threads, which
     * cannot be listed.
     */
    private void count(SimpleAsyncTaskExecutor executor, TaskDecorator own) {
        undoings.add(() -> executor.setTaskDecorator(own));
        executor.setTaskDecorator(task -> {
            Runnable decorated = own.decorate(task);
            Object token = new Object();
            unpooledTasks.add(token);
            return () -> {
                try {
                    decorated.run();
                } finally {
                    unpooledTasks.remove(token);
                }
            };
        });
    }

    /**
     * Asks the pools both before and after the threads, because a task that a worker has just taken is briefly in none of
     * a pool's counts.
     */
    private Optional<String> findIn(List<Object> executors) {
        Supplier<Optional<String>> inAPool = () -> unpooledTasks.isEmpty()
                ? executors.stream()
                        .filter(this::hasNewTasks)
                        .map(each -> "on " + nameOf(each))
                        .findFirst()
                : Optional.of("on a SimpleAsyncTaskExecutor");
        return inAPool.get().or(threads::oneAtWork).or(inAPool);
    }

    private boolean hasNewTasks(Object executor) {
        if (executor instanceof ScheduledThreadPoolExecutor pool) {
            return scheduled.getOrDefault(pool, ScheduledTasks.NONE).areJoinedByOthersIn(pool);
        }
        if (executor instanceof ThreadPoolExecutor pool) {
            return tasksIn(pool) > 0 && pool.getTaskCount() > countsBefore.getOrDefault(pool, 0L);
        }
        // Once a worker has timed out, JDK 17 calls the pool quiescent although a submission waits.
        return executor instanceof ForkJoinPool forks && (forks.hasQueuedSubmissions() || !forks.isQuiescent());
    }

    /** Queued plus running tasks. The queue is read first, so that a task which starts meanwhile is not missed. */
    private static long tasksIn(ThreadPoolExecutor pool) {
        return pool.getQueue().stream()
                        .filter(task -> !(task instanceof Future<?> future && future.isCancelled()))
                        .count()
                + pool.getActiveCount();
    }

    /** The bean that is the executor or has it in a field, or else its class. */
    private String nameOf(Object executor) {
        return Arrays.stream(factory.getSingletonNames())
                .filter(name -> Stream.ofNullable(factory.getSingleton(name))
                        .map(Proxies::implementationOf)
                        .anyMatch(bean -> bean == executor
                                || Fields.valuesOf(bean).stream().anyMatch(each -> each == executor)))
                .findFirst()
                .orElse("a " + Types.nameOf(executor.getClass()));
    }
}
