package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.ValueText;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadInfo;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.BooleanSupplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Decides from their stack traces whether other threads might still call a borrowed bean. It remembers which threads
 * existed when the loan began, and where they were waiting.
 */
final class RunningThreads {
    private static final Pattern WAIT_FOR_AN_ELEMENT =
            Pattern.compile("java\\.util\\.concurrent\\.\\w+(Queue|Deque)\\.(take|poll)\\w*");

    private final Set<String> holderClasses;
    private final @Nullable ClassLoader loader;
    private final Set<Thread> before = all();
    private final Map<Thread, StackTraceElement[]> framesBefore;
    private final Map<Thread, Long> waitsBefore = new HashMap<>();
    private final BooleanSupplier areQueuesUnused;

    /**
     * Taking stack traces pauses the JVM, so it is skipped where they cannot matter.
     *
     * @param areQueuesUnused whether the holders have queues, and nothing has been put into them since now
     */
    RunningThreads(Set<String> holderClasses, BooleanSupplier areQueuesUnused, @Nullable ClassLoader loader) {
        this.areQueuesUnused = areQueuesUnused;
        this.holderClasses = holderClasses;
        this.loader = loader;
        this.framesBefore = holderClasses.isEmpty() ? Map.of() : Thread.getAllStackTraces();
        framesBefore.keySet().forEach(thread -> waitsBefore.put(thread, waitsOf(thread)));
    }

    /** Describes a thread that might still call the bean; empty if there is none. */
    Optional<String> oneAtWork() {
        if (holderClasses.isEmpty() && before.containsAll(all())) {
            return Optional.empty();
        }
        return Thread.getAllStackTraces().entrySet().stream()
                .filter(each -> each.getKey() != Thread.currentThread() && !isOfTheJvm(each.getKey()))
                .filter(each -> isAtWork(each.getKey(), each.getValue()))
                .map(each -> "on the thread " + ValueText.of(each.getKey().getName())
                        + Arrays.stream(each.getValue())
                                .filter(frame -> isApplications(frame.getClassName()))
                                .map(frame -> ", in " + ClassUtils.getShortName(frame.getClassName()) + "."
                                        + frame.getMethodName())
                                .findFirst()
                                .orElse(""))
                .findFirst();
    }

    /**
     * True if the thread is running a holder's code, or might be about to. A new thread or a pool's worker may not have
     * reached that code yet.
     */
    private boolean isAtWork(Thread thread, StackTraceElement[] frames) {
        boolean isNew = !before.contains(thread);
        if (!isNew && isWaiting(frames) && isIdle(thread, frames)) {
            return false;
        }
        boolean mayBeOnItsWay = isNew || classesOf(frames).anyMatch(RunningThreads::isPool);
        return (mayBeOnItsWay && !isWaiting(frames))
                || classesOf(frames).anyMatch(this::leadsToTheBean)
                || (isNew && classesOf(frames).anyMatch(this::isApplications));
    }

    /** A worker that waits on its queue may have an item in hand, unless it has not run, or has woken only to find nothing. */
    private boolean isIdle(Thread thread, StackTraceElement[] frames) {
        if (!waitsOnAQueue(frames)) {
            return Arrays.equals(frames, framesBefore.get(thread));
        }
        return areQueuesUnused.getAsBoolean() || Objects.equals(waitsBefore.get(thread), waitsOf(thread));
    }

    /** How often the thread has begun to wait. */
    private static long waitsOf(Thread thread) {
        ThreadInfo info = ManagementFactory.getThreadMXBean().getThreadInfo(thread.getId());
        return info == null ? -1 : info.getWaitedCount();
    }

    /** The JVM keeps its own threads, such as the attach listener, in the root group or in one for system tasks. */
    private static boolean isOfTheJvm(Thread thread) {
        ThreadGroup group = thread.getThreadGroup();
        return group == null || group.getParent() == null || group.getName().equals("InnocuousThreadGroup");
    }

    private static boolean waitsOnAQueue(StackTraceElement[] frames) {
        return Arrays.stream(frames)
                .anyMatch(frame -> WAIT_FOR_AN_ELEMENT
                        .matcher(frame.getClassName() + "." + frame.getMethodName())
                        .matches());
    }

    /**
     * True if the top frame is native, as in {@code park} or a read. {@code Thread.getState} would not do, because it
     * may have changed since the stack trace was taken.
     */
    private static boolean isWaiting(StackTraceElement[] frames) {
        return frames.length > 0 && frames[0].isNativeMethod();
    }

    private boolean leadsToTheBean(String name) {
        return holderClasses.contains(name.replaceFirst("\\$\\d+$", ""))
                || name.startsWith("org.springframework.aop.interceptor.Async");
    }

    private boolean isApplications(String name) {
        try {
            return ClassOrigins.isApplications(ClassUtils.forName(name, loader));
        } catch (ClassNotFoundException | LinkageError ofAnotherLoader) {
            return false;
        }
    }

    private static boolean isPool(String name) {
        return name.equals(ThreadPoolExecutor.class.getName()) || name.equals(ForkJoinPool.class.getName());
    }

    private static Stream<String> classesOf(StackTraceElement[] frames) {
        return Arrays.stream(frames).map(StackTraceElement::getClassName);
    }

    /** All live platform threads, without pausing the JVM. The array has room for threads that start meanwhile. */
    private static Set<Thread> all() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[2 * root.activeCount()];
        return Set.copyOf(Arrays.asList(threads).subList(0, root.enumerate(threads)));
    }
}
