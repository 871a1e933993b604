package dev.crispy.spring.sharing;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.testing.Jupiter;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.stream.IntStream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.springframework.context.ConfigurableApplicationContext;

/** Runs generated suites with sharing off and on. Stock Spring is the model. {@code -Dsharing.seeds=500} runs it long. */
@Tag("sharing")
class SharingModelTests {
    private static final int SEEDS = Integer.getInteger("sharing.seeds", 12);

    /** The notes that a suite has made in one run. */
    private record Run(Map<String, String> seen, List<String> realCalls, int contexts) {}

    @Test
    void everyTestSeesWhatItSeesOnStockSpring(@TempDir Path folder) throws Exception {
        List<RandomSuite> suites =
                IntStream.range(0, SEEDS).mapToObj(RandomSuite::new).toList();
        List<String> arguments =
                new ArrayList<>(List.of("-proc:none", "-Xlint:none", "-parameters", "-d", folder.toString()));
        for (RandomSuite suite : suites) {
            arguments.add(Files.writeString(folder.resolve(suite.name() + ".java"), suite.source())
                    .toString());
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();

        int saved = 0;
        for (RandomSuite suite : suites) {
            Map<String, String> on = suite.isOrderedByUser()
                    ? Sharing.with(ClassOrderer.DEFAULT_ORDER_PROPERTY_NAME, ClassOrderer.ClassName.class.getName())
                    : Sharing.ON;
            Run stock = run(suite, folder, Map.of());
            Run shared = run(suite, folder, on);

            assertThat(shared.seen).as(suite.source()).isEqualTo(stock.seen).isNotEmpty();
            // Fewer contexts start, and a bean that no mock depends on may remember an answer.
            assertThat(shared.realCalls)
                    .as(suite.source())
                    .allMatch(call -> Collections.frequency(shared.realCalls, call)
                            <= Collections.frequency(stock.realCalls, call));
            assertThat(shared.contexts).as(suite.source()).isLessThanOrEqualTo(stock.contexts);
            saved += stock.contexts - shared.contexts;
        }
        System.out.println("Generated suites: " + SEEDS + ", contexts saved: " + saved);
        assertThat(saved).isGreaterThan(SEEDS / 2);
    }

    /** In a loader of its own, so that no context is cached. Closing the contexts is part of the run. */
    @SuppressWarnings("unchecked")
    private static Run run(RandomSuite suite, Path folder, Map<String, String> configuration) throws Exception {
        Thread thread = Thread.currentThread();
        ClassLoader own = thread.getContextClassLoader();
        try (URLClassLoader loader =
                new URLClassLoader(new URL[] {folder.toUri().toURL()}, own)) {
            thread.setContextClassLoader(loader);
            Class<?> notes = loader.loadClass("generated." + suite.name());
            assertThat(Jupiter.run(configuration, (Class<?>[])
                                    notes.getField("TESTS").get(null))
                            .failures())
                    .as(suite.source())
                    .isEmpty();
            List<ConfigurableApplicationContext> contexts = (List<ConfigurableApplicationContext>)
                    notes.getField("CONTEXTS").get(null);
            // What the tests have scheduled runs now, on whatever the beans have become.
            contexts.stream()
                    .flatMap(context ->
                            List.copyOf(context.getBean(ScheduledThreadPoolExecutor.class)
                                            .getQueue())
                                    .stream())
                    .toList()
                    .forEach(Runnable::run);
            contexts.forEach(ConfigurableApplicationContext::close);
            return new Run(
                    (Map<String, String>) notes.getField("SEEN").get(null),
                    (List<String>) notes.getField("REAL").get(null),
                    contexts.size());
        } finally {
            thread.setContextClassLoader(own);
        }
    }
}
