package dev.crispy.spring.sharing;

import dev.crispy.testing.Jupiter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** Runs test classes with sharing on, and tells which contexts they had. */
final class Sharing implements BeforeEachCallback {
    static final Map<String, String> ON =
            Map.of("junit.jupiter.extensions.autodetection.enabled", "true", "crispy.share-contexts", "true");

    private static final Map<Class<?>, ApplicationContext> CONTEXTS = new HashMap<>();

    static Jupiter run(Class<?>... classes) {
        return Jupiter.run(ON, classes);
    }

    static Map<String, String> with(String key, String value) {
        Map<String, String> configuration = new HashMap<>(ON);
        configuration.put(key, value);
        return configuration;
    }

    /** Of the classes that have this extension. */
    static Set<ApplicationContext> contextsOf(Class<?>... classes) {
        return Arrays.stream(classes)
                .map(type -> Objects.requireNonNull(CONTEXTS.get(type)))
                .collect(Collectors.toSet());
    }

    @Override
    public void beforeEach(ExtensionContext test) {
        CONTEXTS.put(test.getRequiredTestClass(), SpringExtension.getApplicationContext(test));
    }
}
