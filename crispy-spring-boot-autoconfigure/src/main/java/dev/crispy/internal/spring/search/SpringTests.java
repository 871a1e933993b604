package dev.crispy.internal.spring.search;

import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.commons.annotation.Testable;
import org.junit.platform.commons.support.AnnotationSupport;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.aot.DisabledInAotMode;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Tells what kind of test a class is, as JUnit Jupiter sees it. */
public final class SpringTests {
    private SpringTests() {}

    public static boolean usesSpringExtension(Class<?> type) {
        return withEnclosing(type)
                .flatMap(each -> AnnotationSupport.findRepeatableAnnotations(each, ExtendWith.class).stream())
                .anyMatch(extensions -> List.of(extensions.value()).contains(SpringExtension.class));
    }

    /** Whether the class has a test that nothing switches off, as far as its annotations show. */
    public static boolean surelyRuns(Class<?> type) {
        return withEnclosing(type)
                        .allMatch(each -> !Modifier.isAbstract(each.getModifiers())
                                && !isConditional(each)
                                && (!ClassUtils.isInnerClass(each) || each.isAnnotationPresent(Nested.class)))
                && Arrays.stream(ReflectionUtils.getAllDeclaredMethods(type))
                        .anyMatch(method ->
                                AnnotationSupport.isAnnotated(method, Testable.class) && !isConditional(method));
    }

    /** The class, and for a nested test class those around it. */
    public static Stream<Class<?>> withEnclosing(Class<?> type) {
        return Stream.iterate(
                type, Objects::nonNull, each -> ClassUtils.isInnerClass(each) ? each.getEnclosingClass() : null);
    }

    /** The class and the test classes nested in it, at any depth. */
    public static Stream<Class<?>> withNested(Class<?> type) {
        return Stream.concat(
                Stream.of(type),
                Arrays.stream(type.getDeclaredClasses())
                        .filter(each -> each.isAnnotationPresent(Nested.class))
                        .flatMap(SpringTests::withNested));
    }

    private static boolean isConditional(AnnotatedElement element) {
        return MergedAnnotations.from(element, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY).stream()
                .filter(annotation -> annotation.getRoot().getType() != DisabledInAotMode.class)
                .anyMatch(annotation ->
                        annotation.getType().getSimpleName().matches("Disabled.*|Enabled(If|On|For|In).*"));
    }
}
