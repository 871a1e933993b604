package dev.crispy.internal.log;

import dev.crispy.internal.type.Signature;
import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodType;
import java.util.Arrays;
import java.util.Set;
import java.util.Spliterator;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the user's line among the frames of this thread. */
public final class Callers {
    /** A walk costs by the batch of frames that it fetches. The first holds six, so the hot path starts its walk itself. */
    public static final StackWalker WALKER = StackWalker.getInstance(
            Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_REFLECT_FRAMES));

    private Callers() {}

    /** A search for the frame that called the spied method which is reporting now. */
    public static Function<Stream<StackFrame>, @Nullable StackFrame> ofCall(Signature signature) {
        return new CallerSearch(signature);
    }

    /** The line that is using Crispy's API now. */
    public static String ofApi() {
        return WALKER.walk(frames -> frames.filter(Callers::isUsers).findFirst())
                .map(frame -> line(frame).toString())
                .orElse("an unknown line");
    }

    /** Neither Crispy's nor reflection's. The walker could hide the latter, but its test is slower. */
    public static boolean isUsers(StackFrame frame) {
        String name = frame.getClassName();
        return !isCrispy(name) && !name.startsWith("jdk.internal.reflect.") && !name.startsWith("java.lang.reflect.");
    }

    public static boolean isCrispy(String className) {
        return className.startsWith("dev.crispy.internal.")
                || className.startsWith("java.lang.CrispyBridge")
                || className.equals("dev.crispy.Crispy")
                || className.equals("dev.crispy.CrispyWorld");
    }

    /** Without the loader and the module, which only lengthen the line. */
    static StackTraceElement line(StackFrame frame) {
        return new StackTraceElement(
                frame.getClassName(), frame.getMethodName(), frame.getFileName(), frame.getLineNumber());
    }

    /** Skips Crispy's frames, the spied method's own frame, and the bridges that led to it. */
    private static final class CallerSearch implements Function<Stream<StackFrame>, @Nullable StackFrame> {
        private final Signature signature;
        private boolean isPastMethod;
        private @Nullable StackFrame found;

        CallerSearch(Signature signature) {
            this.signature = signature;
        }

        @Override
        public @Nullable StackFrame apply(Stream<StackFrame> stream) {
            Spliterator<StackFrame> frames = stream.spliterator();
            Consumer<StackFrame> look = this::look;
            boolean hasMore = true;
            while (found == null && hasMore) {
                hasMore = frames.tryAdvance(look);
            }
            return found;
        }

        private void look(StackFrame frame) {
            if (!isUsers(frame)) {
                return;
            }
            if (isPastMethod && !(signature.isBridged() && isBridge(frame))) {
                found = frame;
            }
            isPastMethod = true;
        }

        private boolean isBridge(StackFrame frame) {
            return frame.getMethodName().equals(signature.name())
                    && Arrays.stream(frame.getDeclaringClass().getDeclaredMethods())
                            .anyMatch(method -> method.isBridge()
                                    && method.getName().equals(signature.name())
                                    && MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                                            .equals(frame.getMethodType()));
        }
    }
}
