package dev.crispy;

import dev.crispy.api.Trace;
import dev.crispy.api.TracedAction;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.call.report.CallTrace;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.jvm.type.Require;

/**
 * What the running test has spied, stubbed and logged. {@code CrispyExtension} and the Spring listener give each test
 * a world, and verify and reset it afterwards. Without them there is one world for the JVM, and you call these. On the JUnit
 * Platform, stubs, expectations and constants end with their test even then.
 */
public final class CrispyWorld {
    private CrispyWorld() {}

    /**
     * Empties the logs, drops stubs and expectations, restores constants and restarts stopped spies. Spies stay
     * attached, and so do stubs that were made for longer than this test.
     */
    public static void reset() {
        ReentryGuard.run(() -> TestTree.current().reset());
    }

    /** Checks the expectations now, and raises again any failure that the code under test may have swallowed. */
    public static void verify() {
        ReentryGuard.run(() -> TestTree.current().verify());
    }

    /**
     * Gathers this test's calls over all spies.
     *
     * @return the calls so far
     */
    public static Trace trace() {
        return ReentryGuard.call(() -> CallTrace.soFar(TestTree.current()));
    }

    /**
     * Runs the action, and gathers the calls of this test that began meanwhile, on any thread. What the action throws,
     * checked or not, comes through as it is.
     *
     * <pre>
     * Trace trace = CrispyWorld.trace(() -&gt; checkout.place(basket));
     * spy(gateway).on("charge").within(trace).verify(once());
     * </pre>
     *
     * @param action the code to trace
     * @return its calls
     */
    public static Trace trace(TracedAction action) {
        CallTrace before = ReentryGuard.call(() -> {
            Require.notNull(action, "the action");
            return CallTrace.soFar(TestTree.current());
        });
        try {
            action.run();
        } catch (Throwable thrown) {
            throw UserCode.rethrow(thrown);
        }
        return ReentryGuard.call(before::sinceThen);
    }
}
