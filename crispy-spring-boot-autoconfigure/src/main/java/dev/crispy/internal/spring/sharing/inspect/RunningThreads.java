package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.spi.Provenance;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** Tells from their frames whether other threads might yet call a bean. It knows which threads were there when it was made. */
final class RunningThreads {
    private final Set<String> holderClasses;
    private final @Nullable ClassLoader loader;
    private final Set<Thread> before = all();

    RunningThreads(Set<String> holderClasses, @Nullable ClassLoader loader) {
        this.holderClasses = holderClasses;
        this.loader = loader;
    }

    /** Reading the frames pauses the JVM, so it takes a holder or a new thread. */
    boolean areAtWork() {
        return (!holderClasses.isEmpty() || !before.containsAll(all()))
                && Thread.getAllStackTraces().entrySet().stream()
                        .filter(each -> each.getKey() != Thread.currentThread())
                        .anyMatch(each -> isAtWork(each.getValue(), !before.contains(each.getKey())));
    }

    /** A new thread, or one of a pool, may not have come to the holder's code yet. */
    private boolean isAtWork(StackTraceElement[] frames, boolean isNew) {
        boolean mayBeOnItsWay = isNew || classesOf(frames).anyMatch(RunningThreads::isPool);
        return (mayBeOnItsWay && !isWaiting(frames))
                || classesOf(frames).anyMatch(this::leadsToTheBean)
                || (isNew && classesOf(frames).anyMatch(this::isApplications));
    }

    /** The thread's state would tell nothing, since that may have changed since the frames were read. */
    private static boolean isWaiting(StackTraceElement[] frames) {
        return frames.length > 0 && frames[0].isNativeMethod();
    }

    private boolean leadsToTheBean(String name) {
        return holderClasses.contains(name.replaceFirst("\\$\\d+$", ""))
                || name.startsWith("org.springframework.aop.interceptor.Async");
    }

    private boolean isApplications(String name) {
        try {
            return Provenance.isApplications(ClassUtils.forName(name, loader));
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

    /** Takes no pause. The array has room for threads that start meanwhile. */
    private static Set<Thread> all() {
        ThreadGroup root = Thread.currentThread().getThreadGroup();
        while (root.getParent() != null) {
            root = root.getParent();
        }
        Thread[] threads = new Thread[2 * root.activeCount()];
        return Set.copyOf(Arrays.asList(threads).subList(0, root.enumerate(threads)));
    }
}
