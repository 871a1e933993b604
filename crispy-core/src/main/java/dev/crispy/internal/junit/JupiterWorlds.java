package dev.crispy.internal.junit;

import dev.crispy.CrispyWorld;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.report.TestEnd;
import dev.crispy.internal.call.world.Limits;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.call.world.ThreadBinding;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Finds or opens the world of an extension context, under the worlds of its parents. */
public final class JupiterWorlds {
    private static final ExtensionContext.Namespace NAMESPACE = ExtensionContext.Namespace.create(JupiterWorlds.class);

    private JupiterWorlds() {}

    /** As {@link #of}, and binds this thread to the world. */
    public static TestWorld enter(ExtensionContext context) {
        TestWorld world = of(context);
        ThreadBinding.ofThisThread().bind(world);
        return world;
    }

    public static TestWorld of(ExtensionContext context) {
        Closing known = context.getStore(NAMESPACE).get(context.getUniqueId(), Closing.class);
        if (known != null) {
            return known.world;
        }
        TestWorld parent = nearestAbove(context);
        if (parent != null && parent.isTest()) {
            return parent;
        }
        TestWorld world = TestTree.open(
                context.getUniqueId(),
                context.getTestMethod().isPresent() ? TestWorld.Level.METHOD : TestWorld.Level.CLASS,
                parent,
                context.getRequiredTestClass());
        if (parent == null) {
            // A @Suite has properties of its own, which the platform's listeners are not told.
            world.takeProperties(Limits.Source.TEST_RUN, context.getRoot()::getConfigurationParameter);
        }
        context.getStore(NAMESPACE).put(context.getUniqueId(), new Closing(world, context));
        return world;
    }

    public static void end(TestWorld world, ExtensionContext context) {
        TestEnd.of(world, context.getExecutionException().orElse(null), CrispyWorld::reset);
    }

    private static @Nullable TestWorld nearestAbove(ExtensionContext context) {
        ExtensionContext parent = context.getParent().orElse(null);
        TestWorld world = parent == null ? null : TestTree.find(parent.getUniqueId());
        return world != null || parent == null ? world : nearestAbove(parent);
    }

    /**
     * JUnit closes this when the node is over. It ends the worlds that get no after-callback: those of test templates
     * and of skipped tests.
     */
    @SuppressWarnings("deprecation") // JUnit 5.12 does not yet close an AutoCloseable.
    private record Closing(TestWorld world, ExtensionContext context)
            implements AutoCloseable, ExtensionContext.Store.CloseableResource {
        @Override
        public void close() {
            ReentryGuard.run(() -> end(world, context));
        }
    }
}
