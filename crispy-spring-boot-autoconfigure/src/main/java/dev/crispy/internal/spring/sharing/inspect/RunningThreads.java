package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * Decides from their stack traces whether other threads might still call a borrowed bean. It remembers which threads
 * existed when the loan began.
 */
final class RunningThreads {
    private final Set<String> holderClasses;
    private final @Nullable ClassLoader loader;
    private final Set<Thread> before = all();

    RunningThreads(Set<String> holderClasses, @Nullable ClassLoader loader) {
        this.holderClasses = holderClasses;
        this.loader = loader;
    }

    /**
     * True if some thread might still call the bean. Taking stack traces pauses the JVM, so it is skipped unless a bean
     * depends on the mock or a thread was started.
     */
    boolean areAtWork() {
        return (!holderClasses.isEmpty() || !before.containsAll(all()))
                && Thread.getAllStackTraces().entrySet().stream()
                        .filter(each -> each.getKey() != Thread.currentThread())
                        .anyMatch(each -> isAtWork(each.getValue(), !before.contains(each.getKey())));
    }

    /**
     * True if the thread is running a holder's code, or might be about to. A new thread or a pool's worker may not have
     * reached that code yet.
     */
    private boolean isAtWork(StackTraceElement[] frames, boolean isNew) {
        boolean mayBeOnItsWay = isNew || classesOf(frames).anyMatch(RunningThreads::isPool);
        return (mayBeOnItsWay && !isWaiting(frames))
                || classesOf(frames).anyMatch(this::leadsToTheBean)
                || (isNew && classesOf(frames).anyMatch(this::isApplications));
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
