package dev.crispy.spring.sharing;

import dev.crispy.testing.Jupiter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.cache.ContextCache;
import org.springframework.test.context.cache.DefaultCacheAwareContextLoaderDelegate;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.test.util.ReflectionTestUtils;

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

    /** Closes the contexts of the classes that have this extension, so that the next run starts its own. */
    static void closeAll() {
        ContextCache cache = (ContextCache)
                ReflectionTestUtils.getField(DefaultCacheAwareContextLoaderDelegate.class, "defaultContextCache");
        Map<?, ?> contexts = (Map<?, ?>) ReflectionTestUtils.getField(cache, "contextMap");
        Map.copyOf(contexts).forEach((key, context) -> {
            if (CONTEXTS.containsValue(context)) {
                cache.remove((MergedContextConfiguration) key, null);
            }
        });
        CONTEXTS.clear();
    }

    /** The output, with the lines that a report has broken joined again. */
    static String unbroken(CapturedOutput output) {
        return output.getOut().replaceAll("\\R {4}", " ");
    }

    /** The lines of the first report in the output, with # for the seconds. */
    static List<String> reportIn(CapturedOutput output) {
        return unbroken(output)
                .lines()
                .dropWhile(line -> !line.startsWith("Context sharing"))
                .map(line -> line.replaceAll("\\d+\\.\\d s", "# s"))
                .toList();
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
