package dev.crispy.internal.call.report;

import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.call.world.ThreadBinding;
import org.jspecify.annotations.Nullable;

/** The end of a node of the test tree, the same for every framework. */
public final class TestEnd {
    private TestEnd() {}

    /** Verifies unless the node has failed or never began, shows the calls with any failure, and always closes. */
    public static void of(TestWorld world, @Nullable Throwable failure, Runnable reset) {
        if (world.isClosed()) {
            return;
        }
        try {
            if (failure != null) {
                Failures.attachTrace(failure, world);
            } else if (!world.isAwaitingInstance()) {
                world.verify();
            }
        } catch (AssertionError | RuntimeException unmet) {
            Failures.attachTrace(unmet, world);
            throw unmet;
        } finally {
            try {
                ThreadBinding.ofThisThread().bind(world);
                reset.run();
            } finally {
                world.close();
            }
        }
    }
}
