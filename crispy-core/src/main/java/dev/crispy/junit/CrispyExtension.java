package dev.crispy.junit;

import dev.crispy.api.Invocation;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.call.world.ThreadBinding;
import dev.crispy.internal.junit.JupiterWorlds;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.AfterTestExecutionCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.BeforeTestExecutionCallback;
import org.junit.jupiter.api.extension.ConditionEvaluationResult;
import org.junit.jupiter.api.extension.DynamicTestInvocationContext;
import org.junit.jupiter.api.extension.ExecutionCondition;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.InvocationInterceptor;
import org.junit.jupiter.api.extension.ReflectiveInvocationContext;
import org.junit.jupiter.api.extension.TestInstanceFactoryContext;
import org.junit.jupiter.api.extension.TestInstancePreConstructCallback;
import org.junit.platform.commons.support.AnnotationSupport;

/**
 * Opens a world for each node of the test tree. After a test it checks the expectations, or shows the calls if the test has failed; then
 * it resets the world and detaches the spies that the test made. A Spring test has all this without the extension.
 *
 * <pre>
 * &#64;ExtendWith(CrispyExtension.class)
 * class CartTests { ... }
 * </pre>
 */
public final class CrispyExtension
        implements ExecutionCondition,
                InvocationInterceptor,
                TestInstancePreConstructCallback,
                BeforeAllCallback,
                BeforeEachCallback,
                BeforeTestExecutionCallback,
                AfterTestExecutionCallback,
                AfterEachCallback,
                AfterAllCallback {

    /** JUnit calls this. */
    public CrispyExtension() {}

    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
        return ExtensionContextScope.TEST_METHOD;
    }

    /** Disables nothing. It is the first hook that every node passes, and the only one before an argument source. */
    @Override
    public ConditionEvaluationResult evaluateExecutionCondition(ExtensionContext context) {
        if (context.getTestClass().isPresent()) {
            ReentryGuard.run(() -> enter(context));
        }
        return ConditionEvaluationResult.enabled("Crispy disables no test");
    }

    @Override
    public void preConstructTestInstance(TestInstanceFactoryContext instance, ExtensionContext context) {
        ReentryGuard.run(() -> enter(context).awaitInstance());
    }

    @Override
    public void beforeAll(ExtensionContext context) {
        ReentryGuard.run(() -> enter(context).begin(null));
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        ReentryGuard.run(() -> enter(context).begin(context.getRequiredTestMethod()));
    }

    @Override
    public void beforeTestExecution(ExtensionContext context) {
        ReentryGuard.run(() -> JupiterWorlds.of(context).enterTestMethod());
    }

    @Override
    public void afterTestExecution(ExtensionContext context) {
        ReentryGuard.run(() -> JupiterWorlds.of(context)
                .leaveTestMethod(context.getExecutionException().isPresent()));
    }

    @Override
    public void afterEach(ExtensionContext context) {
        end(context);
    }

    @Override
    public void afterAll(ExtensionContext context) {
        end(context);
    }

    @Override
    public void interceptBeforeAllMethod(
            Invocation<@Nullable Void> code, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceed(code, context);
    }

    @Override
    public void interceptBeforeEachMethod(
            Invocation<@Nullable Void> code, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceed(code, context);
    }

    @Override
    public void interceptTestMethod(
            Invocation<@Nullable Void> code, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceed(code, context);
    }

    @Override
    public void interceptTestTemplateMethod(
            Invocation<@Nullable Void> code, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceed(code, context);
    }

    @Override
    public <T extends @Nullable Object> T interceptTestFactoryMethod(
            Invocation<T> code, ReflectiveInvocationContext<Method> method, ExtensionContext context) throws Throwable {
        return proceed(code, context);
    }

    @Override
    public void interceptDynamicTest(
            Invocation<@Nullable Void> code, DynamicTestInvocationContext test, ExtensionContext context)
            throws Throwable {
        proceed(code, context);
    }

    @Override
    public void interceptAfterEachMethod(
            Invocation<@Nullable Void> code, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        // The failure may have come from the set-up, so that the test method and its callbacks have not run.
        afterTestExecution(context);
        proceed(code, context);
    }

    @Override
    public void interceptAfterAllMethod(
            Invocation<@Nullable Void> code, ReflectiveInvocationContext<Method> method, ExtensionContext context)
            throws Throwable {
        proceed(code, context);
    }

    private static TestWorld enter(ExtensionContext context) {
        TestWorld world = JupiterWorlds.enter(context);
        AnnotationSupport.findAnnotation(context.getElement(), CrispySettings.class)
                .ifPresent(settings -> world.declareStrict(settings.strict()));
        return world;
    }

    /** Binds the thread that runs the code, which a timeout or another extension may have started for it. */
    private static <T extends @Nullable Object> T proceed(Invocation<T> code, ExtensionContext context)
            throws Throwable {
        TestWorld world = ReentryGuard.call(() -> JupiterWorlds.of(context));
        ThreadBinding thread = ThreadBinding.ofThisThread();
        thread.push(world);
        try {
            return code.proceed();
        } finally {
            thread.pop(world);
        }
    }

    private static void end(ExtensionContext context) {
        ReentryGuard.run(() -> {
            TestWorld world = TestTree.find(context.getUniqueId());
            if (world != null && !world.isEndedByListener()) {
                JupiterWorlds.end(world, context);
            }
        });
    }
}
