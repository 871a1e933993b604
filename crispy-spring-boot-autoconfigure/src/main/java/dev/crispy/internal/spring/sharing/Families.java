package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.search.SpringTests;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.util.ReflectionUtils;

/** Looks among all test classes on the class path for one that has a configuration and leaves a bean real. */
final class Families {
    private final SpringInternals spring;
    private final Map<Class<?>, Optional<ClassOverrides>> known = new HashMap<>();

    Families(SpringInternals spring) {
        this.spring = spring;
    }

    void remember(ClassOverrides overrides) {
        if (SpringTests.surelyRuns(overrides.stock().getTestClass())) {
            known.put(overrides.stock().getTestClass(), Optional.of(overrides));
        }
    }

    /** Judges by the overrides alone, before any bean is defined. Related types may mean one bean. */
    boolean someClassLeavesReal(ClassOverrides asking, BeanOverrideHandler mock) {
        return someClassLeavesReal(
                asking,
                mock,
                other -> (mock.getBeanName() != null && other.getBeanName() != null)
                        ? mock.getBeanName().equals(other.getBeanName())
                        : mock.getBeanType().isAssignableFrom(other.getBeanType())
                                || other.getBeanType().isAssignableFrom(mock.getBeanType()));
    }

    boolean someClassLeavesReal(
            ClassOverrides asking, BeanOverrideHandler mock, Predicate<BeanOverrideHandler> isForTheBean) {
        Predicate<ClassOverrides> isProof =
                other -> other.family().equals(asking.family()) && other.leavesReal(isForTheBean);
        return known.values().stream().flatMap(Optional::stream).anyMatch(isProof)
                || OverrideRequests.search()
                        .testClasses()
                        .filter(type -> !known.containsKey(type)
                                && isWorthReading(type, asking.stock().getTestClass(), mock))
                        .flatMap(type -> known.computeIfAbsent(type, this::read).stream())
                        .anyMatch(isProof);
    }

    /** Building a configuration takes milliseconds, and for one with containers it initializes the class. */
    private static boolean isWorthReading(Class<?> type, Class<?> asking, BeanOverrideHandler mock) {
        try {
            return SpringTests.usesSpringExtension(type)
                    && bootstrapperOf(type).equals(bootstrapperOf(asking))
                    && OverrideFields.in(type).stream()
                            .noneMatch(field -> mock.getBeanName() == null
                                    && !OverrideFields.isSpy(field)
                                    && field.getGenericType()
                                            .equals(ClassOverrides.fieldOf(mock).getGenericType()))
                    && containerFieldsOf(type).equals(containerFieldsOf(asking));
        } catch (LinkageError | TypeNotPresentException cannotRunAsATest) {
            return false;
        }
    }

    private Optional<ClassOverrides> read(Class<?> type) {
        try {
            return SpringTests.surelyRuns(type)
                    ? Optional.of(ClassOverrides.of(
                            BootstrapUtils.resolveTestContextBootstrapper(type).buildMergedContextConfiguration(),
                            null,
                            spring))
                    : Optional.empty();
        } catch (RuntimeException | LinkageError failsInItsOwnRun) {
            return Optional.empty();
        }
    }

    private static Optional<Class<?>> bootstrapperOf(Class<?> type) {
        return Optional.ofNullable(TestContextAnnotationUtils.findMergedAnnotation(type, BootstrapWith.class))
                .map(BootstrapWith::value);
    }

    private static List<Field> containerFieldsOf(Class<?> type) {
        List<Field> fields = new ArrayList<>();
        ReflectionUtils.doWithFields(
                type,
                fields::add,
                field -> Arrays.stream(field.getAnnotations())
                        .anyMatch(annotation ->
                                annotation.annotationType().getName().contains("testcontainers")));
        return fields;
    }
}
