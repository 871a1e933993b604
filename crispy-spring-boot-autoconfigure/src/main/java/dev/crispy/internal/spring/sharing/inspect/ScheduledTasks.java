package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.spi.MockitoMocks;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.locks.LockSupport;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.scheduling.config.ScheduledTask;
import org.springframework.scheduling.config.ScheduledTaskHolder;

/**
 * The tasks that a scheduler had at one moment.
 *
 * @param running how many were running, and so could not be listed
 * @param declared those of the context's {@code @Scheduled} methods
 */
record ScheduledTasks(Set<Runnable> queued, int running, List<ScheduledTask> declared) {
    static final ScheduledTasks NONE = new ScheduledTasks(Set.of(), 0, List.of());

    /** A periodic task leaves the queue while it runs, so this waits a while for a moment when none does. */
    static ScheduledTasks of(ScheduledThreadPoolExecutor pool, DefaultListableBeanFactory factory, Duration patience) {
        Set<Runnable> queued = new HashSet<>(pool.getQueue());
        long end = System.nanoTime() + patience.toNanos();
        while (pool.getActiveCount() > 0 && end - System.nanoTime() > 0) {
            LockSupport.parkNanos(patience.toNanos() / 100);
            queued.addAll(pool.getQueue());
        }
        queued.addAll(pool.getQueue());
        List<ScheduledTask> declared = factory.getBeansOfType(ScheduledTaskHolder.class, false, false).values().stream()
                .filter(holder -> !MockitoMocks.isMock(holder))
                .flatMap(holder -> holder.getScheduledTasks().stream())
                .toList();
        return new ScheduledTasks(queued, pool.getActiveCount(), declared);
    }

    /** True if the pool now has a task, queued or running, that is none of these. */
    boolean areJoinedByOthersIn(ScheduledThreadPoolExecutor pool) {
        List<Runnable> now = List.copyOf(pool.getQueue());
        long stillRunning = queued.stream()
                .filter(task -> !now.contains(task) && !isDone(task))
                .count();
        return now.stream().anyMatch(task -> !isDone(task) && !queued.contains(task) && !isNextRunOfADeclared(task))
                || pool.getActiveCount() > running + stillRunning;
    }

    /** For a cron expression, Spring schedules each run as a new task, and keeps the latest in a field of its own future. */
    private boolean isNextRunOfADeclared(Runnable task) {
        return declared.stream()
                .flatMap(each -> Fields.valuesOf(each).stream())
                .filter(Future.class::isInstance)
                .flatMap(future -> Fields.valuesOf(Objects.requireNonNull(future)).stream())
                .anyMatch(latest -> latest == task);
    }

    private static boolean isDone(Runnable task) {
        return task instanceof Future<?> future && future.isDone();
    }
}
