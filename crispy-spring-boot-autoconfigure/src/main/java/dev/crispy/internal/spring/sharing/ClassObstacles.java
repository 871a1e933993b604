package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spi.BeanClasses;
import dev.crispy.internal.spring.search.SpringTests;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.BootstrapWith;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.TestContextAnnotationUtils;
import org.springframework.test.context.TestExecutionListener;
import org.springframework.test.context.bean.override.BeanOverride;
import org.springframework.test.context.bean.override.BeanOverrideTestExecutionListener;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Why a test class cannot share, as far as the class itself shows. Each method gives null if it knows no reason. */
final class ClassObstacles {
    private static final Set<String> WHOLE_CONTEXTS =
            Set.of("SpringBootTestContextBootstrapper", "DefaultTestContextBootstrapper", "WebTestContextBootstrapper");

    private ClassObstacles() {}

    static @Nullable String ofKind(Class<?> testClass) {
        BootstrapWith bootstrap = TestContextAnnotationUtils.findMergedAnnotation(testClass, BootstrapWith.class);
        if (bootstrap != null && !WHOLE_CONTEXTS.contains(bootstrap.value().getSimpleName())) {
            return "it is a slice, or has a bootstrapper of its own";
        }
        return TestContextAnnotationUtils.hasAnnotation(testClass, ContextHierarchy.class)
                ? "it has a context hierarchy"
                : null;
    }

    /** A class and those nested in it share their mocks, so what holds one back holds back all. */
    static @Nullable String of(
            ClassOverrides overrides, List<TestExecutionListener> listeners, SharingSettings settings) {
        List<Class<?>> nest = nestOf(overrides.stock().getTestClass());
        if (nest.stream().anyMatch(settings::exceptsClass)) {
            return "it is named in " + SharingSettings.EXCEPT;
        }
        if (overrides.all().stream()
                .anyMatch(handler -> handler.getField() != null && !OverrideFields.isShareable(handler.getField()))) {
            return "it has a @TestBean, or an override of another kind";
        }
        if (nest.stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredConstructors()))
                .flatMap(constructor -> Arrays.stream(constructor.getParameters()))
                .anyMatch(parameter -> MergedAnnotations.from(parameter).isPresent(BeanOverride.class))) {
            return "it has an override on a constructor's parameter";
        }
        if (nest.stream().anyMatch(ClassObstacles::dirtiesItsContext)) {
            return "it has @DirtiesContext";
        }
        if (nest.stream().anyMatch(ClassObstacles::nestsApart)) {
            return "a nested class is inherited, or does not inherit the configuration";
        }
        if (MergedAnnotations.from(nest.get(0), MergedAnnotations.SearchStrategy.TYPE_HIERARCHY)
                .get("org.springframework.boot.test.context.SpringBootTest")
                .getValue("webEnvironment")
                .filter(environment -> environment.toString().equals("DEFINED_PORT"))
                .isPresent()) {
            return "its server has a fixed port, which a second context could not take";
        }
        return listeners.stream().anyMatch(BeanOverrideTestExecutionListener.class::isInstance)
                ? null
                : "it has replaced Spring's listeners";
    }

    /** The outermost class first. */
    static List<Class<?>> nestOf(Class<?> testClass) {
        return SpringTests.withNested(SpringTests.withEnclosing(testClass)
                        .reduce((inner, outer) -> outer)
                        .orElseThrow())
                .toList();
    }

    private static boolean dirtiesItsContext(Class<?> type) {
        return TestContextAnnotationUtils.hasAnnotation(type, DirtiesContext.class)
                || Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type))
                        .anyMatch(method -> method.getAnnotations().length > 0
                                && AnnotatedElementUtils.isAnnotated(method, DirtiesContext.class));
    }

    private static boolean nestsApart(Class<?> type) {
        return (ClassUtils.isInnerClass(type) && !TestContextAnnotationUtils.searchEnclosingClass(type))
                || BeanClasses.hierarchy(type).stream()
                        .skip(1)
                        .filter(above -> !BeanClasses.isJdk(above))
                        .anyMatch(above -> SpringTests.withNested(above).count() > 1);
    }
}
