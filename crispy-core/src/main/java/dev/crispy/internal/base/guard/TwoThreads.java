package dev.crispy.internal.base.guard;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/**
 * Splits the reading of many class files between the caller and one new thread. It avoids the common pool, because
 * starting that would fix its size before the application has configured it.
 */
public final class TwoThreads {
    private TwoThreads() {}

    /** Applies the work to each half of the items, and joins the results in order. */
    public static <T, R> List<R> map(List<T> items, Function<List<T>, List<R>> work) {
        int middle = items.size() / 2;
        CompletableFuture<List<R>> second = CompletableFuture.supplyAsync(
                () -> ReentryGuard.call(() -> work.apply(items.subList(middle, items.size()))),
                task -> new Thread(task, "crispy-reader").start());
        List<R> results = new ArrayList<>(work.apply(items.subList(0, middle)));
        results.addAll(second.join());
        return results;
    }
}
