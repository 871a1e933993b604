package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.spi.Weaving;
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
import java.util.Properties;
import java.util.Set;
import java.util.TimeZone;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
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

    private final Properties source = System.getProperties();
    private final Map<String, String> system = systemProperties();
    private final Map<String, Optional<Object>> dynamic = new HashMap<>();

    /** The names that the start has looked up among the system properties, whether or not they were set. */
    private final Set<String> lookedUp = ConcurrentHashMap.newKeySet();

    private Optional<Runnable> recording = Optional.empty();

    /** Whether the application has listed or copied the system properties, and so may have read any. */
    private volatile boolean hasListed;

    /** Whether a bean of the application has been created since the start, when its look-ups were not recorded. */
    private BooleanSupplier hasLateBean = () -> false;

    /** Records which system properties the start reads. Without this, it counts as having read all. */
    public void recordReads() {
        try {
            recording = Optional.of(Weaving.observe(source, arguments -> {
                if (arguments.length > 0 && arguments[0] instanceof String name) {
                    lookedUp.add(name);
                } else if (!hasListed && isCalledByTheApplication()) {
                    hasListed = true;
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
        ConfigurableListableBeanFactory factory = context.getBeanFactory();
        Set<String> early = Set.of(factory.getSingletonNames());
        hasLateBean = () -> Arrays.stream(factory.getSingletonNames())
                .filter(name -> !early.contains(name) && factory.containsBeanDefinition(name))
                .anyMatch(name -> new RealBean((DefaultListableBeanFactory) factory, name).isMadeByTheApplication());
        if (context.getEnvironment().getPropertySources().get("Dynamic Test Properties")
                instanceof EnumerablePropertySource<?> supplied) {
            for (String name : supplied.getPropertyNames()) {
                dynamic.put(name, valueOf(() -> supplied.getProperty(name)));
            }
        }
    }

    public static Stream<Method> dynamicPropertyMethodsOf(Class<?> testClass) {
        return MethodIntrospector.selectMethods(testClass, (ReflectionUtils.MethodFilter)
                        method -> MockCompatibility.has(method, DynamicPropertySource.class.getSimpleName()))
                .stream();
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
    @SuppressWarnings("ReferenceEquality") // An equal copy is a replacement too.
    public Optional<String> differenceFor(List<Class<?>> testClasses) {
        if (System.getProperties() != source) {
            // The context's Environment goes on reading the old object.
            return Optional.of("the system properties have been replaced, as by @RestoreSystemProperties");
        }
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
                || hasListed
                || hasLateBean.getAsBoolean()
                || name.equals(ZONE)
                || name.equals(LOCALE)
                || lookedUp.stream().map(StartupEnvironment::relaxed).anyMatch(changed::startsWith);
    }

    /** Spring and Hibernate list the system properties at every start, so only the application's own listings count. */
    private static boolean isCalledByTheApplication() {
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.<Class<?>>map(StackWalker.StackFrame::getDeclaringClass)
                        .filter(type -> !ClassOrigins.isJdk(type)
                                && !type.getName().startsWith("dev.crispy.internal.")
                                && !type.getName().startsWith("org.springframework.core.env."))
                        .limit(1)
                        .anyMatch(ClassOrigins::isApplications));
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
                .flatMap(StartupEnvironment::dynamicPropertyMethodsOf)
                .distinct()
                .forEach(method -> {
                    ReflectionUtils.makeAccessible(method);
                    ReflectionUtils.invokeMethod(method, null, registry);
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
