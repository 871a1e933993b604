package dev.crispy.internal.spring.choice.search;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.commons.support.AnnotationSupport;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.util.ClassUtils;

/** Tells what kind of test a class is, as JUnit Jupiter sees it. */
public final class SpringTests {
    private SpringTests() {}

    public static boolean usesSpringExtension(Class<?> type) {
        return withEnclosing(type)
                .flatMap(each -> AnnotationSupport.findRepeatableAnnotations(each, ExtendWith.class).stream())
                .anyMatch(extensions -> List.of(extensions.value()).contains(SpringExtension.class));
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
                Types.hierarchy(type).stream()
                        .filter(above -> !ClassOrigins.isJdk(above))
                        .flatMap(above -> Arrays.stream(above.getDeclaredClasses()))
                        .filter(each -> AnnotationSupport.isAnnotated(each, Nested.class)
                                && !each.isAssignableFrom(type)
                                && !each.getEnclosingClass().isAssignableFrom(each))
                        .flatMap(SpringTests::withNested));
    }
}
