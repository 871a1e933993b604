package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spring.choice.search.SpringTests;
import dev.crispy.internal.spring.sharing.inspect.StartupEnvironment;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.support.TestPropertySourceUtils;
import org.springframework.util.ClassUtils;

/**
 * A key of Spring's context cache, split into its bean overrides and the rest.
 *
 * @param family the configuration without its overrides, which is equal for all classes that could share
 */
record ContextKey(
        MergedContextConfiguration whole, MergedContextConfiguration family, Set<BeanOverrideHandler> overrides) {
    /** What the user has written to get a customizer of Spring's, Boot's or Crispy's, by the start of its class's name. */
    private static final Map<String, String> CUSTOMIZER_CAUSES = Map.of(
            "Imports", "its imports or its @AutoConfigure annotations",
            "PropertyMapping", "the attributes of its @AutoConfigure annotations",
            "SpringBootTest", "the attributes of its @SpringBootTest",
            "TypeExcludeFilters", "the beans that its slice includes",
            "ServiceConnection", "its @ServiceConnection fields",
            "DynamicProperties", "its @DynamicPropertySource methods",
            "Customizer", "a @CrispySpy that is not on the test class path");

    Class<?> testClass() {
        return whole.getTestClass();
    }

    /** For messages. Spring 7 gives the key a nested class if all tests are in one, but the user knows the outer. */
    String name() {
        return Types.nameOf(SpringTests.withEnclosing(testClass())
                .reduce((inner, outer) -> outer)
                .orElseThrow());
    }

    boolean mayLendTo(ContextKey other) {
        return other.overrides.size() > overrides.size()
                && other.overrides.containsAll(overrides)
                && family.equals(other.family);
    }

    /**
     * What tells the two families apart, in words that follow "it". Customizers are named only if nothing plainer does. A
     * property's value is never given, since it may be a secret.
     */
    List<String> differencesFrom(ContextKey other) {
        Set<String> own = parts();
        Set<String> others = other.parts();
        List<String> differences = new ArrayList<>();
        Map<String, Object> othersProperties = other.properties();
        properties().forEach((name, value) -> {
            if (!value.equals(othersProperties.getOrDefault(name, value))) {
                differences.add("has another value for the property " + name);
            }
        });
        own.stream().filter(part -> !others.contains(part)).forEach(part -> differences.add("has " + part));
        others.stream().filter(part -> !own.contains(part)).forEach(part -> differences.add("lacks " + part));
        if (!differences.isEmpty()) {
            return differences;
        }
        return Stream.of(this, other)
                .flatMap(key -> key.family.getContextCustomizers().stream())
                .filter(each -> family.getContextCustomizers().contains(each)
                        != other.family.getContextCustomizers().contains(each))
                .map(each -> "differs in " + causeOf(Types.nameOf(each.getClass())))
                .distinct()
                .toList();
    }

    private static String causeOf(String customizer) {
        return CUSTOMIZER_CAUSES.entrySet().stream()
                .filter(each -> customizer.startsWith(each.getKey()))
                .map(Map.Entry::getValue)
                .findFirst()
                .orElse("the context customizer " + customizer);
    }

    private Map<String, Object> properties() {
        Map<String, Object> properties =
                TestPropertySourceUtils.convertInlinedPropertiesToMap(family.getPropertySourceProperties());
        properties.keySet().removeIf(name -> name.endsWith("Bootstrapper"));
        return properties;
    }

    private Set<String> parts() {
        Set<String> parts = new LinkedHashSet<>();
        BiConsumer<String, Stream<?>> add = (kind, all) -> all.forEach(each -> parts.add(
                "the " + kind + " " + (each instanceof Class<?> type ? ClassUtils.getShortName(type) : each)));
        add.accept("property", properties().keySet().stream());
        add.accept(
                "@DynamicPropertySource method",
                SpringTests.withEnclosing(testClass())
                        .flatMap(StartupEnvironment::dynamicPropertyMethodsOf)
                        .map(method -> Types.nameOf(method.getDeclaringClass()) + "." + method.getName() + "()"));
        add.accept(
                "property file",
                family.getPropertySourceDescriptors().stream().flatMap(each -> each.locations().stream()));
        add.accept("profile", Arrays.stream(family.getActiveProfiles()));
        add.accept(
                "configuration",
                Stream.concat(Arrays.stream(family.getClasses()), Arrays.stream(family.getLocations())));
        add.accept("initializer", family.getContextInitializerClasses().stream());
        MergedAnnotations annotations =
                MergedAnnotations.from(testClass(), MergedAnnotations.SearchStrategy.TYPE_HIERARCHY);
        add.accept(
                "import",
                annotations.stream(Import.class)
                        .filter(MergedAnnotation::isDirectlyPresent)
                        .flatMap(each -> Arrays.stream(each.getClassArray("value"))));
        add.accept(
                "annotation",
                annotations.stream()
                        .filter(MergedAnnotation::isDirectlyPresent)
                        .map(each -> "@" + each.getType().getSimpleName())
                        .filter(name -> name.matches("@(AutoConfigure.*|.*Test)")));
        return parts;
    }
}
