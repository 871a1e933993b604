package dev.crispy.internal.call.log;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Callers;
import java.lang.StackWalker.StackFrame;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Pattern;

/**
 * Where a statement came from.
 *
 * @param lines the nearest lines of the application, innermost first. For a statement in a loop, one of them is the loop's.
 * @param activity what a library was doing that ran the statement, as in "while JSON was written"; empty if the lines say all
 */
public record StatementOrigin(List<StackTraceElement> lines, String activity) {
    public static final StatementOrigin UNKNOWN = new StatementOrigin(List.of(), "");

    private static final int MOST_LINES = 3;

    /** The libraries that only pass a statement on. */
    private static final Pattern PLUMBING = Pattern.compile(
            "(net\\.ttddyy|com\\.zaxxer|org\\.hibernate|org\\.jooq|org\\.springframework\\.(jdbc|orm|aop|transaction|dao|data\\.(jpa|repository)))\\..*");

    /** Reads this thread's stack. */
    public static StatementOrigin ofThisThread() {
        return Callers.DEEP_WALKER.walk(
                frames -> among(frames.filter(Callers::isUsers).iterator()));
    }

    private static StatementOrigin among(Iterator<StackFrame> frames) {
        List<StackTraceElement> lines = new ArrayList<>();
        List<StackFrame> nearer = new ArrayList<>();
        while (frames.hasNext() && lines.size() < MOST_LINES) {
            StackFrame frame = frames.next();
            if (ClassOrigins.isApplications(frame.getDeclaringClass())
                    && !ClassOrigins.isProxy(frame.getDeclaringClass())) {
                lines.add(Callers.line(frame));
            } else if (lines.isEmpty()) {
                nearer.add(frame);
            }
        }
        return new StatementOrigin(List.copyOf(lines), activityIn(nearer, !lines.isEmpty()));
    }

    private static String activityIn(List<StackFrame> frames, boolean hasLines) {
        String getter = frames.stream()
                .filter(frame -> frame.getClassName().contains(ClassOrigins.HIBERNATE_MARK))
                .map(frame -> "for " + describe(frame.getDeclaringClass().getSuperclass(), frame) + ", ")
                .findFirst()
                .orElse("");
        if (frames.stream().anyMatch(frame -> frame.getClassName().contains(".jackson.databind.ser."))) {
            return getter + "while JSON was written";
        }
        if (hasLines) {
            return "";
        }
        return getter
                + frames.stream()
                        .filter(frame -> !ClassOrigins.isJdk(frame.getDeclaringClass())
                                && !ClassOrigins.isProxy(frame.getDeclaringClass())
                                && !PLUMBING.matcher(frame.getClassName()).matches())
                        .map(frame -> "while " + describe(frame.getDeclaringClass(), frame) + " was running")
                        .findFirst()
                        .orElse("on thread "
                                + ValueText.label(Thread.currentThread().getName()));
    }

    private static String describe(Class<?> owner, StackFrame frame) {
        return ValueText.nameOf(owner) + "." + frame.getMethodName() + "()";
    }
}
