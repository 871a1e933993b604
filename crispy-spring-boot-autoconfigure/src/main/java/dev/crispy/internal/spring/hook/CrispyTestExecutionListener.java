package dev.crispy.internal.spring.hook;

import dev.crispy.CrispyWorld;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.hook.declaration.SpyDeclaration;
import dev.crispy.internal.spring.rules.TestRules;
import dev.crispy.internal.spring.sharing.Lenders;
import dev.crispy.junit.CrispySettings;
import java.lang.reflect.AnnotatedElement;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.springframework.context.ApplicationContext;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;

/** Injects the fields, begins each test and class, and verifies and resets it afterwards. */
final class CrispyTestExecutionListener implements TestExecutionListener, Ordered {
    private static final String CLASS = CrispyTestExecutionListener.class.getName() + ".class";
    private static final String TEST = CrispyTestExecutionListener.class.getName() + ".test";
    private static final String RULES = CrispyTestExecutionListener.class.getName() + ".rules";

    /**
     * The scope of the running class. It is also kept here because Spring copies a test's attributes for each thread,
     * and JUnit 4 runs a test with a timeout on a new thread.
     */
    private volatile @Nullable TestScope latestClass;

    private final Map<Object, TestScope> ofInstances = Collections.synchronizedMap(new IdentityHashMap<>());

    /**
     * Orders this listener so that it ends a test after the transaction has ended (4000), and before the context is
     * dirtied (3000).
     */
    @Override
    public int getOrder() {
        return 3500;
    }

    @Override
    public void beforeTestClass(TestContext test) {
        TestScope scope = TestScope.beginClass(test.getTestClass());
        test.setAttribute(CLASS, scope);
        applySettings(test.getTestClass(), scope);
        latestClass = scope;
        Lenders.closeIfSpoiled(test);
        if (test.hasApplicationContext()) {
            BeanSpies.of(test.getApplicationContext()).ifPresent(TestSpies.of(scope)::join);
        }
    }

    @Override
    public void prepareTestInstance(TestContext test) {
        Object instance = test.getTestInstance();
        if (test.hasApplicationContext() || !TestSpies.fieldsOf(instance).isEmpty()) {
            TestSpies.inject(instance, test.getApplicationContext());
        }
        TestScope.current()
                .filter(scope -> scope.isAwaitingInstance() && !scope.isClass())
                .ifPresent(scope -> ofInstances.put(instance, scope));
    }

    @Override
    public void beforeTestMethod(TestContext test) {
        // Load the context before the test's world opens, so that its start-up calls are not logged in this test.
        ApplicationContext context = test.hasApplicationContext()
                        || !SpyDeclaration.visibleFrom(test.getTestClass()).isEmpty()
                ? test.getApplicationContext()
                : null;
        TestScope scope = TestScope.beginTest(
                test.getTestClass(),
                test.getTestMethod(),
                test.getAttribute(CLASS) instanceof TestScope own ? own : latestClass,
                ofInstances.remove(test.getTestInstance()));
        test.setAttribute(TEST, scope);
        applySettings(test.getTestMethod(), scope);
        if (context != null) {
            TestSpies.of(scope).beginTest(test.getTestInstance(), test.getTestMethod(), context);
            BeanSpies.of(context)
                    .flatMap(spies -> TestRules.begin(spies, scope))
                    .ifPresent(rules -> test.setAttribute(RULES, rules));
        }
    }

    @Override
    public void beforeTestExecution(TestContext test) {
        if (test.getAttribute(TEST) instanceof TestScope scope) {
            scope.enterTestMethod();
        }
    }

    /**
     * Verifies early under TestNG. It treats {@link #afterTestMethod} as a configuration method, where a failure lets
     * this test pass and skips the next.
     */
    @Override
    public void afterTestExecution(TestContext test) {
        if (test.getAttribute(TEST) instanceof TestScope scope) {
            scope.leaveTestMethod(test.getTestException() != null);
            if (test.getTestException() == null && isOfTestNg(test)) {
                Optional<AssertionError> findings = endRules(test);
                scope.verify();
                throwIfPresent(findings);
            }
        }
    }

    @Override
    public void afterTestMethod(TestContext test) {
        Optional<AssertionError> findings = endRules(test).filter(unused -> test.getTestException() == null);
        end(test, TEST, test.getTestException());
        throwIfPresent(findings);
    }

    @Override
    public void afterTestClass(TestContext test) {
        latestClass = null;
        ofInstances.clear();
        end(test, CLASS, null);
    }

    private static Optional<AssertionError> endRules(TestContext test) {
        return test.removeAttribute(RULES) instanceof TestRules rules ? rules.end() : Optional.empty();
    }

    private static void throwIfPresent(Optional<AssertionError> failure) {
        if (failure.isPresent()) {
            throw failure.get();
        }
    }

    private static boolean isOfTestNg(TestContext test) {
        return Types.hierarchy(test.getTestClass()).stream()
                .anyMatch(type -> type.getName().equals("org.testng.IHookable"));
    }

    /** JUnit 4 and TestNG do not run the extension that the annotation brings along. */
    private static void applySettings(AnnotatedElement node, TestScope scope) {
        Optional.ofNullable(AnnotatedElementUtils.findMergedAnnotation(node, CrispySettings.class))
                .ifPresent(settings -> scope.declareStrict(settings.strict()));
    }

    private static void end(TestContext test, String attribute, @Nullable Throwable failure) {
        if (test.removeAttribute(attribute) instanceof TestScope scope) {
            TestSpies spies = TestSpies.of(scope);
            try {
                scope.end(failure, CrispyWorld::reset);
            } finally {
                spies.end();
            }
        }
    }
}
