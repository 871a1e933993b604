package dev.crispy.internal.source.mock;

import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.mockito.MockitoInternals;
import java.io.Serializable;
import java.lang.StackWalker.StackFrame;
import java.util.Iterator;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.Location;

/** The line that called a mock. One walk of the stack serves both Mockito and the log. */
public record CallSite(StackTraceElement line) implements Location, Serializable {
    private static final String PREFIX = "-> at ";

    private static final Pattern PRINTED =
            Pattern.compile(PREFIX + "(?:\\S*/)?(\\S+)\\.([^.(]+)\\(([^:]*)(?::(\\d+))?\\)");

    /** Finds the caller's line in a stack walk that started inside the mock's generated or woven method. */
    public static CallSite among(Stream<StackFrame> stack, @Nullable Signature method) {
        Iterator<StackFrame> frames = stack.iterator();
        StackFrame own = Objects.requireNonNull(Callers.nextOfUser(frames));
        StackFrame frame = method == null ? Callers.nextOfUser(frames) : Callers.beyondBridges(method, frames);
        while (frame != null && !MockitoInternals.Invocations.mayComeFrom(frame.toStackTraceElement())) {
            frame = Callers.nextOfUser(frames);
        }
        return new CallSite((frame == null ? own : frame).toStackTraceElement());
    }

    /**
     * The line of any location. Mockito's own locations expose it only as text, which is parsed; null if that fails.
     */
    static @Nullable StackTraceElement lineOf(Location location) {
        if (location instanceof CallSite site) {
            return new StackTraceElement(
                    site.line.getClassName(),
                    site.line.getMethodName(),
                    site.line.getFileName(),
                    site.line.getLineNumber());
        }
        java.util.regex.Matcher parts = PRINTED.matcher(location.toString());
        return parts.matches()
                ? new StackTraceElement(
                        parts.group(1),
                        parts.group(2),
                        location.getSourceFile(),
                        parts.group(4) == null ? -1 : Integer.parseInt(parts.group(4)))
                : null;
    }

    @Override
    public @Nullable String getSourceFile() {
        return line.getFileName();
    }

    @Override
    public String toString() {
        return PREFIX + line;
    }
}
