package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.choice.search.SpringTests;
import dev.crispy.internal.spring.sharing.inspect.StartupEnvironment;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.springframework.test.context.bean.override.BeanOverrideHandler;

/** Moves each class that could lend to just before the first that could borrow from it. No other class moves. */
final class ClassOrder {
    private final SpringInternals spring;
    private final Map<TestDescriptor, Set<BeanOverrideHandler>> overrides = new LinkedHashMap<>();
    private final Map<TestDescriptor, Object> families = new HashMap<>();
    private final List<TestDescriptor> ordered = new ArrayList<>();

    ClassOrder(SpringInternals spring) {
        this.spring = spring;
    }

    static Optional<Class<?>> classOf(Optional<TestSource> source) {
        return source.map(each -> each instanceof ClassSource type ? type.getJavaClass() : null);
    }

    static Optional<Class<?>> springClassOf(TestDescriptor node) {
        return classOf(node.getSource()).filter(SpringTests::usesSpringExtension);
    }

    List<TestDescriptor> of(List<TestDescriptor> classes) {
        classes.forEach(node -> springClassOf(node).ifPresent(type -> overrides.put(node, spring.overridesOf(type))));
        classes.forEach(this::place);
        return ordered;
    }

    /**
     * Appends the class, after all classes that could lend to it. They all go first, because a borrower may spoil their
     * context.
     */
    private void place(TestDescriptor node) {
        if (!ordered.contains(node)) {
            Set<BeanOverrideHandler> own = Objects.requireNonNullElse(overrides.remove(node), Set.of());
            overrides.entrySet().stream()
                    .filter(other -> other.getValue().size() < own.size() && own.containsAll(other.getValue()))
                    .map(Map.Entry::getKey)
                    .filter(other -> familyOf(other).equals(familyOf(node)))
                    .toList()
                    .forEach(this::place);
            ordered.add(node);
        }
    }

    private Object familyOf(TestDescriptor node) {
        return families.computeIfAbsent(node, unused -> {
            Class<?> type = classOf(node.getSource()).orElseThrow();
            // Building the configuration of a class with containers would start them, even if a filter then leaves the
            // class out. Compare the fields instead.
            List<Field> containers = StartupEnvironment.containersOf(type);
            try {
                return containers.isEmpty() ? spring.keyOf(type).family() : containers;
            } catch (RuntimeException | LinkageError failsInItsOwnRun) {
                return node;
            }
        });
    }
}
