package dev.crispy.spring;

import dev.crispy.CrispyWorld;
import dev.crispy.internal.spi.TestScope;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.core.Ordered;
import org.springframework.test.context.TestContext;
import org.springframework.test.context.TestExecutionListener;

/** Injects the fields, opens a world for each test, and verifies and resets it afterwards. */
final class CrispyTestExecutionListener implements TestExecutionListener, Ordered {
    private static final String INSTANCE = CrispyTestExecutionListener.class.getName() + ".instance";
    private static final String CLASS_WORLD = CrispyTestExecutionListener.class.getName() + ".classWorld";
    private static final String TEST_WORLD = CrispyTestExecutionListener.class.getName() + ".testWorld";

    /** Just after injection, so that the world is open around the test's transaction and its commit. */
    @Override
    public int getOrder() {
        return 2050;
    }

    @Override
    public void prepareTestInstance(TestContext test) {
        if (!SpyDeclaration.of(test.getTestInstance().getClass()).isEmpty()) {
            new TestSpies(test.getApplicationContext()).inject(test.getTestInstance());
            test.setAttribute(INSTANCE, test.getTestInstance());
        }
    }

    @Override
    public void beforeTestClass(TestContext test) {
        TestScope world = TestScope.beginClass(test.getTestClass());
        test.setAttribute(CLASS_WORLD, world);
        // Only a PER_CLASS instance exists this early. Its spies work in @BeforeAll too.
        Object instance = test.removeAttribute(INSTANCE);
        if (instance != null) {
            TestSpies spies = new TestSpies(test.getApplicationContext());
            spies.choose(instance.getClass(), instance, declaration -> declaration.element() instanceof Field);
            spies.holdFor(world.world());
        }
    }

    @Override
    public void beforeTestMethod(TestContext test) {
        test.removeAttribute(INSTANCE);
        // A context that has to be loaded now must not log its start-up in this test.
        boolean needsContext = test.hasApplicationContext()
                || !SpyDeclaration.visibleFrom(test.getTestClass()).isEmpty();
        TestSpies spies = needsContext ? new TestSpies(test.getApplicationContext()) : null;
        TestScope world = TestScope.beginTest(
                test.getTestClass(), test.getTestMethod(), (TestScope) test.getAttribute(CLASS_WORLD));
        test.setAttribute(TEST_WORLD, world);
        if (spies != null) {
            spies.choose(
                    test.getTestInstance().getClass(),
                    test.getTestInstance(),
                    declaration -> declaration.isUsedBy(test.getTestMethod()));
            spies.holdFor(world.world());
        }
    }

    @Override
    public void afterTestMethod(TestContext test) {
        end(test, TEST_WORLD, test.getTestException());
    }

    @Override
    public void afterTestClass(TestContext test) {
        end(test, CLASS_WORLD, null);
    }

    private static void end(TestContext test, String attribute, @Nullable Throwable failure) {
        if (test.removeAttribute(attribute) instanceof TestScope scope) {
            scope.end(failure, CrispyWorld::reset);
        }
    }
}
