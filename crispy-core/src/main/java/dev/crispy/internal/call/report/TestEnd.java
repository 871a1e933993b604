package dev.crispy.internal.call.report;

import dev.crispy.internal.call.world.PassedTests;
import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.call.world.ThreadBinding;
import org.jspecify.annotations.Nullable;

/** Ends a test or a test class, in the same way for every test framework. */
public final class TestEnd {
    private TestEnd() {}

    /**
     * Verifies the world's expectations, unless the test has failed or never started. Attaches the trace to any
     * failure, and always resets and closes the world.
     */
    public static void of(TestWorld world, @Nullable Throwable failure, Runnable reset) {
        if (world.isClosed()) {
            return;
        }
        PassedTests.note(world, failure == null);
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
