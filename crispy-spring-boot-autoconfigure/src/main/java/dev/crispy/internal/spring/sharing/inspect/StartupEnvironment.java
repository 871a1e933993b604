package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.Weaving;
import dev.crispy.internal.spring.choice.search.SpringTests;
import java.lang.reflect.Field;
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
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.MethodIntrospector;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.EnumerablePropertySource;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * What a context found at its start that a test class could change: the system properties, the dynamic properties and the
 * containers. Make it just before the start.
 */
public final class StartupEnvironment {
    private static final String ZONE = "the default time zone";
    private static final String LOCALE = "the default locale";

    /** The system properties that starting a context has set, as logging and connection pools do. Changes to them are ignored. */
    private static final Set<String> SET_BY_STARTS = ConcurrentHashMap.newKeySet();

    private final Map<String, String> system = systemProperties();
    private final Map<String, Optional<Object>> dynamic = new HashMap<>();

    /** The names that the start has looked up among the system properties, whether or not they were set. */
    private final Set<String> lookedUp = ConcurrentHashMap.newKeySet();

    private Optional<Runnable> recording = Optional.empty();

    /** Records which system properties the start reads. Without this, it counts as having read all. */
    public void recordReads() {
        try {
            recording = Optional.of(Weaving.observe(System.getProperties(), arguments -> {
                if (arguments.length > 0 && arguments[0] instanceof String name) {
                    lookedUp.add(name);
                }
            }));
        } catch (CrispyException cannotBeRecorded) {
            // This only refuses more loans.
        }
    }

    /** Call it when the start is over, however it has ended. */
    public void endRecording() {
        recording.ifPresent(Runnable::run);
    }

    public void noteStarted(ConfigurableApplicationContext context) {
        differences(system, systemProperties()).forEach(SET_BY_STARTS::add);
        if (context.getEnvironment().getPropertySources().get("Dynamic Test Properties")
                instanceof EnumerablePropertySource<?> source) {
            for (String name : source.getPropertyNames()) {
                dynamic.put(name, valueOf(() -> source.getProperty(name)));
            }
        }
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

    /**
     * Says what a context that started now would find different; empty if nothing.
     *
     * @param testClasses a test class with those nested in it
     */
    public Optional<String> differenceFor(List<Class<?>> testClasses) {
        return differences(system, systemProperties())
                .filter(name ->
                        !SET_BY_STARTS.contains(name) && mayHaveBeenRead(name) && !onlyNamesTheJdksDefault(name))
                .map(name -> (name.equals(ZONE) || name.equals(LOCALE) ? name : "the system property " + name)
                        + " has changed since the running context started")
                .findFirst()
                .or(() -> restartedContainerOf(testClasses))
                .or(() -> changedDynamicPropertyOf(testClasses));
    }

    /** Boot asks for a prefix before it binds a map or a list from the names below it, and ignores case and dashes. */
    private boolean mayHaveBeenRead(String name) {
        String changed = relaxed(name);
        return recording.isEmpty()
                || name.equals(ZONE)
                || name.equals(LOCALE)
                || lookedUp.stream().map(StartupEnvironment::relaxed).anyMatch(changed::startsWith);
    }

    /** A library may pin a factory of the JDK to the JDK's own implementation, as WireMock does for XML when it loads. */
    private boolean onlyNamesTheJdksDefault(String name) {
        return !system.containsKey(name)
                && name.startsWith("javax.")
                && ClassUtils.isPresent(System.getProperty(name, ""), ClassLoader.getPlatformClassLoader());
    }

    private static String relaxed(String name) {
        return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "").replace('[', '.') + ".";
    }

    /** Testcontainers' extension restarts the containers for each class. */
    private static Optional<String> restartedContainerOf(List<Class<?>> testClasses) {
        return testClasses.stream()
                .filter(type -> SpringTests.withEnclosing(type)
                        .anyMatch(each -> MergedAnnotations.from(each, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                                .isPresent("org.testcontainers.junit.jupiter.Testcontainers")))
                .flatMap(type -> containersOf(type).stream())
                .map(field -> "@Testcontainers restarts the container " + field.getName() + " for each class")
                .findFirst();
    }

    private Optional<String> changedDynamicPropertyOf(List<Class<?>> testClasses) {
        Map<String, Optional<Object>> now = new TreeMap<>();
        DynamicPropertyRegistry registry = (name, supplier) -> now.put(name, valueOf(supplier));
        testClasses.stream()
                .flatMap(type -> MethodIntrospector.selectMethods(type, (ReflectionUtils.MethodFilter)
                                method -> MockCompatibility.has(method, DynamicPropertySource.class.getSimpleName()))
                        .stream())
                .distinct()
                .forEach(source -> {
                    ReflectionUtils.makeAccessible(source);
                    ReflectionUtils.invokeMethod(source, null, registry);
                });
        return now.keySet().stream()
                .filter(name -> !Objects.equals(now.get(name), dynamic.get(name)))
                .map(name -> "the dynamic property " + name + " has another value than in the running context")
                .findFirst();
    }

    private static Map<String, String> systemProperties() {
        Map<String, String> all = new HashMap<>(Map.of(
                ZONE, TimeZone.getDefault().getID(), LOCALE, Locale.getDefault().toString()));
        System.getProperties().stringPropertyNames().forEach(name -> all.put(name, System.getProperty(name, "")));
        return all;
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
