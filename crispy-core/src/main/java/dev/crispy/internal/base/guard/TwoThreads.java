package dev.crispy.internal.base.guard;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;

/** Shares the reading of many class files with one more thread. The common pool is the application's to configure. */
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
