package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.report.TestEnd;
import dev.crispy.internal.call.world.Limits;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.call.world.ThreadBinding;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A test or a test class, as a framework's listener sees it. */
public final class TestScope {
    final TestWorld world;

    private TestScope(TestWorld world) {
        this.world = world;
    }

    /** The node that this thread is working for, if any. */
    public static Optional<TestScope> current() {
        return Optional.ofNullable(ThreadBinding.ofThisThread().world()).map(TestScope::new);
    }

    /** Opens the world of a class that the JUnit Platform has started. The nodes under it then get theirs. */
    public static void openClass(String id, String parentId, Class<?> testClass) {
        ReentryGuard.run(() -> ThreadBinding.ofThisThread()
                .bind(TestTree.open(id, TestWorld.Level.CLASS, TestTree.find(parentId), testClass)));
    }

    /** Begins a test class. The caller must {@link #end} it. */
    public static TestScope beginClass(Class<?> testClass) {
        return ReentryGuard.call(() -> {
            TestWorld own = ThreadBinding.ofThisThread().world();
            TestWorld outer = own != null && own.level() == TestWorld.Level.CLASS ? own : null;
            boolean isOpen = outer != null && outer.testClass() == testClass && !outer.isEndedByListener();
            return begin(
                    outer != null && isOpen ? outer : TestTree.open(null, TestWorld.Level.CLASS, outer, testClass),
                    null);
        });
    }

    /**
     * Begins a test. The caller must {@link #end} it.
     *
     * @param ofInstance the node that the test's instance was made in, perhaps on another thread
     */
    public static TestScope beginTest(
            Class<?> testClass, Method method, @Nullable TestScope ofClass, @Nullable TestScope ofInstance) {
        return ReentryGuard.call(() -> {
            TestWorld world = Stream.of(
                            ThreadBinding.ofThisThread().world(), ofInstance == null ? null : ofInstance.world)
                    .filter(Objects::nonNull)
                    .filter(open -> open.level() == TestWorld.Level.METHOD
                            && open.testClass() == testClass
                            && !open.isEndedByListener()
                            && !open.isClosed())
                    .findFirst()
                    .orElseGet(() -> TestTree.open(
                            null, TestWorld.Level.METHOD, ofClass == null ? null : ofClass.world, testClass));
            return begin(world, method);
        });
    }

    private static TestScope begin(TestWorld world, @Nullable Method method) {
        ThreadBinding.ofThisThread().bind(world);
        world.begin(method);
        world.leaveEndToListener();
        return new TestScope(world);
    }

    /** Verifies, shows the calls with any failure, runs the reset, and detaches the spies that the node made. */
    public void end(@Nullable Throwable failure, Runnable reset) {
        ReentryGuard.run(() -> TestEnd.of(world, failure, reset));
    }

    /** Notes that the set-up is over, and the test method itself is about to run. */
    public void enterTestMethod() {
        ReentryGuard.run(world::enterTestMethod);
    }

    /** False during the set-up and the clean-up. */
    public boolean isInTestMethod() {
        return world.isInTestMethod();
    }

    /** Notes that the clean-up is about to begin. */
    public void leaveTestMethod(boolean hasFailed) {
        world.leaveTestMethod(hasFailed);
    }

    /** Checks the expectations so far, for a runner that would not blame the test at its end. */
    public void verify() {
        ReentryGuard.run(world::verify);
    }

    /** This node and those above it, innermost first. */
    public Stream<TestScope> andAbove() {
        return Stream.iterate(world, Objects::nonNull, TestWorld::parent).map(TestScope::new);
    }

    /** Whether a listener has begun this test, and not yet ended it. */
    public boolean isRunningTest() {
        return world.isTest() && world.isEndedByListener();
    }

    public boolean isClass() {
        return world.level() == TestWorld.Level.CLASS;
    }

    /** Null for a class. */
    public @Nullable Method testMethod() {
        return world.testMethod();
    }

    public Class<?> testClass() {
        return world.testClass();
    }

    /** Whether a test instance that is prepared now is this node's. */
    public boolean isAwaitingInstance() {
        return world.isAwaitingInstance();
    }

    public <T> T attachment(Class<T> type, Supplier<T> maker) {
        return world.attachment(type, maker);
    }

    /** Gives this node the context's limits and its transactions. */
    public void join(ContextScope context) {
        world.takeProperties(
                Limits.Source.APPLICATION_CONTEXT, context.whole.propertiesFrom(Limits.Source.APPLICATION_CONTEXT));
        world.learnOfTransactionsFrom(context.whole.transactions());
    }

    /** Overrules {@code crispy.strict} for this node and those under it. */
    public void declareStrict(boolean isStrict) {
        ReentryGuard.run(() -> world.declareStrict(isStrict));
    }

    /** True if a stub or a double has answered a call in this node itself, or a stubbed constant was in force. */
    public boolean hasUsedStubs() {
        return world.hasAnswered() || world.hasStubbedConstant();
    }

    /** Runs the action if the node ends although no listener has begun it, as a skipped test does. */
    public void ifSkipped(Runnable action) {
        world.onClose(() -> {
            if (!world.isEndedByListener()) {
                action.run();
            }
        });
    }
}
