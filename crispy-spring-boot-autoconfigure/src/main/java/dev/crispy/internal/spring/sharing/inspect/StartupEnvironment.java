package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.spring.choice.search.SpringTests;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TimeZone;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.util.ReflectionUtils;

/**
 * What a context found at its start that a test class could change: the system properties, the dynamic properties and
 * the containers.
 */
public record StartupEnvironment(Map<String, String> system, Map<String, Optional<Object>> dynamic) {
    /**
     * The system properties that starting a context has set, as logging and connection pools do. Changes to them are
     * ignored.
     */
    private static final Set<String> SET_BY_STARTS = ConcurrentHashMap.newKeySet();

    /** Call it when the context has started. */
    public static StartupEnvironment of(ConfigurableApplicationContext context, Map<String, String> systemBefore) {
        differences(systemBefore, systemProperties()).forEach(SET_BY_STARTS::add);
        Map<String, Optional<Object>> dynamic = new HashMap<>();
        if (context.getEnvironment().getPropertySources().get("Dynamic Test Properties")
                instanceof EnumerablePropertySource<?> source) {
            for (String name : source.getPropertyNames()) {
                dynamic.put(name, valueOf(() -> source.getProperty(name)));
            }
        }
        return new StartupEnvironment(systemBefore, dynamic);
    }

    /** The system properties, plus the default locale and time zone. */
    public static Map<String, String> systemProperties() {
        Map<String, String> all = new HashMap<>(Map.of(
                "default zone",
                TimeZone.getDefault().getID(),
                "default locale",
                Locale.getDefault().toString()));
        System.getProperties().stringPropertyNames().forEach(name -> all.put(name, System.getProperty(name, "")));
        return all;
    }

    /** The fields that have an annotation of Testcontainers, or of Boot's support for it. */
    public static List<Field> containersOf(Class<?> testClass) {
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(
                testClass,
                fields::add,
                field -> Arrays.stream(field.getAnnotations())
                        .anyMatch(each -> each.annotationType().getName().contains("testcontainers")));
        return fields;
    }

    /** Whether a context that started for the class now would find the same. Testcontainers' extension restarts containers for each class. */
    public boolean isAsItWouldBeFor(Class<?> testClass) {
        Map<String, Optional<Object>> now = new HashMap<>();
        DynamicPropertyRegistry registry = (name, supplier) -> now.put(name, valueOf(supplier));
        if (!differences(system, systemProperties()).allMatch(SET_BY_STARTS::contains)
                || (!containersOf(testClass).isEmpty()
                        && MergedAnnotations.from(testClass, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                                .isPresent("org.testcontainers.junit.jupiter.Testcontainers"))) {
            return false;
        }
        for (Class<?> type : SpringTests.withEnclosing(testClass).toList()) {
            for (Method source : MethodIntrospector.selectMethods(type, (ReflectionUtils.MethodFilter)
                    method -> MockCompatibility.has(method, DynamicPropertySource.class.getSimpleName()))) {
                ReflectionUtils.makeAccessible(source);
                ReflectionUtils.invokeMethod(source, null, registry);
            }
        }
        return dynamic.entrySet().containsAll(now.entrySet());
    }

    /** The property's value. If its supplier throws, the exception stands in, and equals no other value. */
    private static Optional<Object> valueOf(Supplier<?> property) {
        try {
            return Optional.ofNullable(property.get());
        } catch (RuntimeException e) {
            return Optional.of(e);
        }
    }

    private static Stream<String> differences(Map<String, String> one, Map<String, String> other) {
        return Stream.concat(one.keySet().stream(), other.keySet().stream())
                .filter(name -> !Objects.equals(one.get(name), other.get(name)));
    }
}
