package dev.crispy.internal.spring.bean;

import dev.crispy.internal.spi.ContextScope;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Tags;
import org.springframework.core.metrics.ApplicationStartup;
import org.springframework.core.metrics.StartupStep;

/**
 * Tells the context's scope when a thread starts and finishes creating a bean. It uses Spring's start-up steps, the
 * only hook that spans the whole creation in every scope and also ends when the creation fails.
 */
record BeanCreationTracker(ApplicationStartup steps, ContextScope scope) implements ApplicationStartup {
    @Override
    public StartupStep start(String name) {
        StartupStep step = steps.start(name);
        return name.equals("spring.beans.instantiate") ? new Creation(step, scope.beginBean()) : step;
    }

    private record Creation(StartupStep step, Runnable onEnd) implements StartupStep {
        @Override
        public String getName() {
            return step.getName();
        }

        @Override
        public long getId() {
            return step.getId();
        }

        @Override
        public @Nullable Long getParentId() {
            return step.getParentId();
        }

        @Override
        public StartupStep tag(String key, String value) {
            step.tag(key, value);
            return this;
        }

        @Override
        public StartupStep tag(String key, Supplier<String> value) {
            step.tag(key, value);
            return this;
        }

        @Override
        public Tags getTags() {
            return step.getTags();
        }

        @Override
        public void end() {
            onEnd.run();
            step.end();
        }
    }
}
