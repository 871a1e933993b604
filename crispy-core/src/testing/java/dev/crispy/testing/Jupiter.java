package dev.crispy.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.platform.engine.DiscoverySelector;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.EngineFilter;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.junit.platform.launcher.listeners.TestExecutionSummary;

/** Runs test classes as a build would, to see how they end. The build skips them, since they are nested and static. */
public record Jupiter(long passed, List<Throwable> failures) {
    public static Jupiter run(Class<?>... classes) {
        return run(Map.of(), classes);
    }

    public static Jupiter runInParallel(int threads, Class<?>... classes) {
        String prefix = "junit.jupiter.execution.parallel.";
        return run(
                Map.of(
                        prefix + "enabled",
                        "true",
                        prefix + "mode.default",
                        "concurrent",
                        prefix + "config.strategy",
                        "fixed",
                        prefix + "config.fixed.parallelism",
                        String.valueOf(threads)),
                classes);
    }

    public void assertPassed(int count) {
        assertThat(failures).isEmpty();
        assertThat(passed).isEqualTo(count);
    }

    public Throwable onlyFailure() {
        assertThat(failures).hasSize(1);
        return failures.get(0);
    }

    public static Jupiter run(Map<String, String> configuration, Class<?>... classes) {
        return run(
                configuration,
                Arrays.stream(classes).map(DiscoverySelectors::selectClass).toList());
    }

    public static Jupiter runAlone(Class<?> testClass, String method) {
        return run(Map.of(), List.of(DiscoverySelectors.selectMethod(testClass, method)));
    }

    private static Jupiter run(Map<String, String> configuration, List<? extends DiscoverySelector> selectors) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(selectors)
                                .filters(EngineFilter.excludeEngines("jqwik"))
                                .configurationParameters(configuration)
                                .build(),
                        listener);
        TestExecutionSummary summary = listener.getSummary();
        return new Jupiter(
                summary.getTestsSucceededCount(),
                summary.getFailures().stream()
                        .map(TestExecutionSummary.Failure::getException)
                        .toList());
    }
}
