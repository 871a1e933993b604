package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spring.choice.search.SpringTests;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.springframework.context.annotation.Import;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.util.ClassUtils;

/**
 * A key of Spring's context cache, split into its bean overrides and the rest.
 *
 * @param family the configuration without its overrides, which is equal for all classes that could share
 */
record ContextKey(
        MergedContextConfiguration whole, MergedContextConfiguration family, Set<BeanOverrideHandler> overrides) {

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

    /** What tells the two families apart, in words. Customizers are named only if nothing plainer does. */
    List<String> differencesFrom(ContextKey other) {
        Set<String> own = parts();
        Set<String> others = other.parts();
        List<String> plain = Stream.concat(
                        own.stream().filter(part -> !others.contains(part)).map(part -> "has " + part),
                        others.stream().filter(part -> !own.contains(part)).map(part -> "lacks " + part))
                .toList();
        return !plain.isEmpty()
                ? plain
                : Stream.of(this, other)
                        .flatMap(key -> key.family.getContextCustomizers().stream())
                        .filter(each -> family.getContextCustomizers().contains(each)
                                != other.family.getContextCustomizers().contains(each))
                        .map(each -> "differs in Spring's " + Types.nameOf(each.getClass()))
                        .distinct()
                        .toList();
    }

    private Set<String> parts() {
        Set<String> parts = new LinkedHashSet<>();
        BiConsumer<String, Stream<?>> add = (kind, all) -> all.forEach(each -> parts.add(
                "the " + kind + " " + (each instanceof Class<?> type ? ClassUtils.getShortName(type) : each)));
        add.accept(
                "property",
                Arrays.stream(family.getPropertySourceProperties())
                        .flatMap(String::lines)
                        .filter(each -> !each.contains("Bootstrapper=")));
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
