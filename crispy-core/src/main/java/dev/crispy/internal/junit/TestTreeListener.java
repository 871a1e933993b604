package dev.crispy.internal.junit;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.report.TestEnd;
import dev.crispy.internal.call.world.Limits;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.call.world.ThreadBinding;
import dev.crispy.internal.call.world.UnhookedNode;
import dev.crispy.internal.call.world.World;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/**
 * Opens a world for each node whose parent has one. The other hooks miss some nodes: Jupiter 5.12 has no callback for
 * one invocation of a class, and Spring's listener is told of neither templates nor skipped tests.
 *
 * <p>Any other node runs in the JVM's world, as an {@link UnhookedNode}.
 */
public final class TestTreeListener implements TestExecutionListener {
    private final Map<String, TestWorld> shared = new ConcurrentHashMap<>();

    /** Surefire may run each class as a plan of its own, with the same listener. */
    private final Set<String> reported = new HashSet<>();

    /** A test may start a run of its own, whose properties end with it. */
    private Function<String, Optional<String>> outerProperties = key -> Optional.empty();

    @Override
    public void testPlanExecutionStarted(TestPlan plan) {
        ReentryGuard.run(() -> {
            outerProperties = World.JVM.propertiesFrom(Limits.Source.TEST_RUN);
            World.JVM.takeProperties(Limits.Source.TEST_RUN, plan.getConfigurationParameters()::get);
            IgnoredProperties.in(plan.getConfigurationParameters())
                    .filter(reported::add)
                    .forEach(TestTreeListener::report);
        });
    }

    @Override
    public void testPlanExecutionFinished(TestPlan plan) {
        ReentryGuard.run(() -> World.JVM.takeProperties(Limits.Source.TEST_RUN, outerProperties));
    }

    @Override
    public void executionStarted(TestIdentifier node) {
        ReentryGuard.run(() -> {
            TestWorld parent = node.getParentId().map(this::worldOf).orElse(null);
            if (parent == null) {
                UnhookedNode.begin(node.getUniqueId(), node.getParentId().orElse(null), node.isTest());
                return;
            }
            // Dynamic tests share the world of their factory.
            TestWorld world = parent.isTest() ? parent : open(node, parent);
            if (world == parent) {
                ThreadBinding.ofThisThread().push(world);
                shared.put(node.getUniqueId(), world);
            } else {
                ThreadBinding.ofThisThread().bind(world);
            }
        });
    }

    @Override
    public void executionSkipped(TestIdentifier node, String reason) {
        ReentryGuard.run(() -> Stream.of(TestTree.find(node.getUniqueId()), TestTree.unnamedTest())
                .filter(Objects::nonNull)
                .forEach(TestWorld::close));
    }

    /** A listener cannot fail a node, so an unmet expectation fails the node above. */
    @Override
    public void executionFinished(TestIdentifier node, TestExecutionResult result) {
        ReentryGuard.run(() -> {
            UnhookedNode.end(node.getUniqueId())
                    .forEach(leftover -> report(nameOf(node) + " has ended with " + leftover));
            TestWorld ofFactory = shared.remove(node.getUniqueId());
            TestWorld world = TestTree.find(node.getUniqueId());
            try {
                if (ofFactory != null) {
                    ThreadBinding.ofThisThread().pop(ofFactory);
                } else if (world != null) {
                    TestEnd.of(world, result.getThrowable().orElse(null), world::reset);
                }
            } catch (AssertionError | CrispyException unmet) {
                Optional.ofNullable(world).map(TestWorld::parent).ifPresent(parent -> parent.remember(unmet));
            }
        });
    }

    /** Prints to standard error, because a listener cannot fail a test and a logger may be switched off. */
    private static void report(String problem) {
        System.err.println("CRISPY: " + problem);
    }

    private static String nameOf(TestIdentifier node) {
        return ValueText.label(
                node.getSource().orElse(null) instanceof MethodSource method
                        ? method.getClassName() + "." + method.getMethodName()
                        : node.getLegacyReportingName());
    }

    private @Nullable TestWorld worldOf(String id) {
        TestWorld world = TestTree.find(id);
        return world != null ? world : shared.get(id);
    }

    private static TestWorld open(TestIdentifier node, TestWorld parent) {
        return node.getSource().orElse(null) instanceof ClassSource source
                ? TestTree.open(node.getUniqueId(), TestWorld.Level.CLASS, parent, source.getJavaClass())
                : TestTree.open(node.getUniqueId(), TestWorld.Level.METHOD, parent, parent.testClass());
    }
}
