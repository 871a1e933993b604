package dev.crispy.internal.call.world;

import dev.crispy.internal.jvm.type.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The test methods of a class that have passed. Only when all have can strict mode tell that a {@code @BeforeAll} stub is
 * unused: a test that was skipped, failed or not selected may have needed it.
 */
public final class PassedTests {

    private static final Set<String> TEST_MARKS =
            Set.of("org.junit.Test", "org.junit.platform.commons.annotation.Testable");

    private final Set<Method> passed = ConcurrentHashMap.newKeySet();
    private volatile boolean isOneCutShort;

    private PassedTests() {}

    /** Tells the worlds around a test how it has ended. */
    public static void note(TestWorld test, boolean hasPassed) {
        Method method = test.testMethod();
        for (TestWorld each = test.parent(); each != null; each = each.parent()) {
            PassedTests tests = of(each);
            if (!hasPassed) {
                tests.isOneCutShort = true;
            } else if (method != null) {
                tests.passed.add(method);
            }
        }
    }

    /** True for the world of a class with a test that has not passed, in a nested class too. */
    public static boolean areIncompleteIn(World world) {
        if (!(world instanceof TestWorld node) || node.level() != TestWorld.Level.CLASS) {
            return false;
        }
        PassedTests tests = of(node);
        return tests.isOneCutShort
                || !testsIn(node.testClass(), new HashSet<>()).allMatch(tests::include);
    }

    private static PassedTests of(TestWorld world) {
        return world.attachment(PassedTests.class, PassedTests::new);
    }

    /** An inherited test counts as passed if its override has. */
    private boolean include(Method test) {
        return passed.stream()
                .anyMatch(each -> test.getDeclaringClass().isAssignableFrom(each.getDeclaringClass())
                        && each.getName().equals(test.getName())
                        && Arrays.equals(each.getParameterTypes(), test.getParameterTypes()));
    }

    private static Stream<Method> testsIn(Class<?> testClass, Set<Class<?>> seen) {
        List<Class<?>> types =
                Types.hierarchy(testClass).stream().filter(seen::add).toList();
        Stream<Method> own = types.stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                .filter(method -> isTest(method, new HashSet<>()));
        Stream<Method> nested = types.stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredClasses()))
                .filter(type -> !Modifier.isStatic(type.getModifiers()))
                .flatMap(type -> testsIn(type, seen));
        return Stream.concat(own, nested);
    }

    private static boolean isTest(AnnotatedElement element, Set<Class<?>> seen) {
        return Arrays.stream(element.getAnnotations())
                .map(Annotation::annotationType)
                .filter(seen::add)
                .anyMatch(type -> TEST_MARKS.contains(type.getName()) || isTest(type, seen));
    }
}
