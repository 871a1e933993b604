package dev.crispy.internal.call.report;

import dev.crispy.internal.base.guard.IdentityTable;
import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.jvm.type.Callers;
import java.util.Arrays;
import java.util.Objects;
import org.opentest4j.AssertionFailedError;
import org.opentest4j.TestAbortedException;

/** Makes the errors that test frameworks and IDEs understand. */
public final class Failures {
    /** The printer of each failed check's message, with which its trace goes on. */
    private static final IdentityTable<CallPrinter> PRINTERS = new IdentityTable<>();

    private Failures() {}

    /**
     * Makes a failure whose stack trace starts in the user's code. The values are strings, so that an IDE can show a
     * diff without calling a user's {@code toString}.
     */
    public static AssertionError of(String message, String expected, String actual) {
        AssertionError failure = new AssertionFailedError(message, expected, actual);
        StackTraceElement[] frames = failure.getStackTrace();
        // Cut the top of the trace, where Crispy's frames alternate with the JDK's. Then drop Crispy's frames further
        // down, which are there if the check ran inside an answer.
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

    static AssertionError of(String message, String expected, String actual, CallPrinter printer) {
        AssertionError failure = of(message, expected, actual);
        PRINTERS.put(failure, printer.finished());
        return failure;
    }

    /** Shows the world's calls with a test's failure, whatever caused it. */
    static void attachTrace(Throwable failure, TestWorld world) {
        if (failure instanceof TestAbortedException) {
            return;
        }
        String trace =
                new FailureTrace(world, Objects.requireNonNullElseGet(PRINTERS.get(failure), CallPrinter::new)).text();
        if (trace.isEmpty()) {
            return;
        }
        CallsInThisTest calls = new CallsInThisTest(trace);
        failure.addSuppressed(calls);
        if (failure.getSuppressed().length == 0) {
            System.err.println(calls);
        }
    }

    /**
     * Carries the trace. It is attached as a suppressed exception, because every test runner prints those with a
     * failure.
     */
    private static final class CallsInThisTest extends RuntimeException {
        CallsInThisTest(String tree) {
            super("Calls in this test:\n" + tree, null, false, false);
        }
    }
}
