package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spi.Texts;
import dev.crispy.internal.spring.choice.CrispyProperties;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.aot.AotDetector;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.SpringVersion;
import org.springframework.test.context.MergedContextConfiguration;

/** One run of JUnit with sharing on. At its end it reports what was gained. */
@SuppressWarnings("deprecation") // JUnit 5.12 does not yet close an AutoCloseable.
final class SharingRun implements AutoCloseable, ExtensionContext.Store.CloseableResource {
    private static final Deque<SharingRun> OPEN = new ConcurrentLinkedDeque<>();

    final SharingSettings settings;
    final SharingReport report = new SharingReport();

    /** The shared configurations that did not start, with the reason. */
    final Map<MergedContextConfiguration, String> failures = new HashMap<>();

    /** The overrides that a context's bean definitions have shown must stay with Spring. */
    final Set<List<Object>> vetoes = new HashSet<>();

    /** What must hold of the bean definitions of the context that is about to start. */
    @Nullable
    BeanFactoryPostProcessor nextCheck;

    private final @Nullable String obstacle;
    private @Nullable SpringInternals spring;
    private @Nullable Families families;

    SharingRun(Function<String, Optional<String>> parameters) {
        this.settings = SharingSettings.of(parameters);
        this.obstacle = obstacleTo(parameters);
        if (obstacle != null) {
            CrispyProperties.warn(SharingSettings.PROPERTY + " has no effect: " + obstacle + ".");
        }
        OPEN.push(this);
    }

    static Optional<SharingRun> current() {
        return Optional.ofNullable(OPEN.peek());
    }

    SpringInternals spring() {
        return Objects.requireNonNull(spring);
    }

    Families families() {
        return Objects.requireNonNull(families);
    }

    /** Puts a class's context in Crispy's hands; null if it stays in Spring's. */
    @Nullable
    SharingClass takeOver(ExtensionContext context, @Nullable SharingClass outer) {
        Class<?> testClass = context.getRequiredTestClass();
        String reason = obstacle != null ? obstacle : ClassObstacles.ofKind(testClass);
        if (reason == null) {
            SharingClass sharing = new SharingClass(this, testClass, outer);
            if (spring().install(sharing.manager, context)) {
                return sharing;
            }
            reason = "this version of Spring keeps its test context managers elsewhere";
        }
        if (!OverrideFields.in(testClass).isEmpty()) {
            report.noteUnshared(testClass, reason);
        }
        return null;
    }

    void starting(ConfigurableApplicationContext context) {
        report.noteStart(context);
        if (nextCheck != null) {
            context.getBeanFactory().registerSingleton("crispySharingCheck", nextCheck);
            nextCheck = null;
        }
    }

    @Override
    public void close() {
        if (OPEN.remove(this)) {
            report.log();
        }
    }

    private @Nullable String obstacleTo(Function<String, Optional<String>> parameters) {
        if (SharingSettings.isTrue(parameters, "junit.jupiter.execution.parallel.enabled")) {
            return "tests run in parallel, and a routed bean is a mock for all of them";
        }
        if (AotDetector.useGeneratedArtifacts()) {
            return "the contexts were generated ahead of time";
        }
        try {
            spring = new SpringInternals();
            families = new Families(spring);
            return null;
        } catch (ReflectiveOperationException | LinkageError e) {
            return "Spring " + SpringVersion.getVersion() + " has changed what Crispy relies on (" + Texts.of(e) + ")";
        }
    }
}
