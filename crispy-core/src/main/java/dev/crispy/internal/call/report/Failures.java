package dev.crispy.internal.call.report;

import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.Callers;
import java.util.Arrays;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** Makes the errors that test frameworks and IDEs understand. */
public final class Failures {
    private Failures() {}

    /** The values are text, so that an IDE can show a diff without running a user's {@code toString}. */
    public static AssertionError of(String message, String expected, String actual) {
        AssertionError failure = new AssertionFailedError(message, expected, actual);
        StackTraceElement[] frames = failure.getStackTrace();
        // Crispy's frames may have library frames between them, and may lie under an answer too.
        int first = 0;
        for (int i = 0;
                i < frames.length && (Callers.isCrispy(frames[i].getClassName()) || frames[i].getModuleName() != null);
                i++) {
            first = Callers.isCrispy(frames[i].getClassName()) ? i + 1 : first;
        }
        failure.setStackTrace(Arrays.stream(frames, first, frames.length)
                .filter(frame -> !Callers.isCrispy(frame.getClassName()))
                .toArray(StackTraceElement[]::new));
        return failure;
    }

    /** Shows the world's calls with a test's failure, whatever caused it. */
    static void attachTrace(Throwable failure, World world) {
        if (failure instanceof TestAbortedException) {
            return;
        }
        CallTree tree = CallTree.ofStartAndEnd(world.logs(), 40);
        if (tree.size() == 0) {
            return;
        }
        CallsInThisTest calls = new CallsInThisTest(tree.toString());
        failure.addSuppressed(calls);
        if (failure.getSuppressed().length == 0) {
            System.err.println(calls);
        }
    }

    /** Not an error: a suppressed throwable is the one place that every runner prints with a failure. */
    private static final class CallsInThisTest extends RuntimeException {
        CallsInThisTest(String tree) {
            super("Calls in this test:\n" + tree, null, false, false);
        }
    }
}
