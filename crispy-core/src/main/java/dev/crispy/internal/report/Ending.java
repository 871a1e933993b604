package dev.crispy.internal.report;

import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.world.Scopes;
import dev.crispy.internal.world.World;
import org.jspecify.annotations.Nullable;

/** The end of a test or a test class, the same for every framework. */
public final class Ending {
    private Ending() {}

    /** Verifies unless there is a failure already, shows the calls with any failure, and always resets and closes. */
    public static void of(World world, @Nullable Throwable failure, Runnable verify, Runnable reset) {
        if (world.isClosed()) {
            return;
        }
        try {
            if (failure == null) {
                verify.run();
            } else {
                ReentryGuard.run(() -> Failures.attachTrace(failure, world));
            }
        } catch (AssertionError | RuntimeException unmet) {
            ReentryGuard.run(() -> Failures.attachTrace(unmet, world));
            throw unmet;
        } finally {
            try {
                reset.run();
            } finally {
                Scopes.close(world);
            }
        }
    }
}
