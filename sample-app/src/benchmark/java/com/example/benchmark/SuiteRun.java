package com.example.benchmark;

import dev.crispy.measuring.Jvm;
import java.lang.management.ManagementFactory;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;

/** Runs one generated suite. */
public final class SuiteRun {
    public static final Set<Integer> CONTEXTS = ConcurrentHashMap.newKeySet();

    private SuiteRun() {}

    public static void main(String[] arguments) {
        int size = Integer.parseInt(arguments[0]);
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(IntStream.range(0, size)
                                        .mapToObj(i -> DiscoverySelectors.selectClass("generated.Bean" + i + "Tests"))
                                        .toList())
                                .build(),
                        listener);
        Jvm.report("ms", (double) ManagementFactory.getRuntimeMXBean().getUptime());
        listener.getSummary().getFailures().forEach(failure -> System.out.println(failure.getException()));
        Jvm.check(listener.getSummary().getTestsSucceededCount() == size, "Not every test passed");
        Jvm.report("contexts", CONTEXTS.size());
        System.gc();
        Jvm.report(
                "heapMb",
                (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) / 1e6);
        System.exit(0);
    }
}
