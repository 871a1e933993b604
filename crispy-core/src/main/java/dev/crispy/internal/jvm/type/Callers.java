package dev.crispy.internal.jvm.type;

import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodType;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds the user's line among the frames of this thread, so that a failure can show where a call was made. Stack walks
 * take most of the time of a small test, so they are kept short.
 */
public final class Callers {
    private static final Set<StackWalker.Option> OPTIONS =
            Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_REFLECT_FRAMES);

    /**
     * The cost of a walk depends on how many batches of frames it fetches. This walker's first batch holds six, so
     * callers on the hot path start the walk themselves and add no frames of helpers.
     */
    public static final StackWalker WALKER = StackWalker.getInstance(OPTIONS);

    /**
     * A walker whose first batch is large enough to reach the user's code through Crispy's API or a bean's filter.
     * Fetching a second batch would cost more.
     */
    public static final StackWalker DEEP_WALKER = StackWalker.getInstance(OPTIONS, 13);

    private Callers() {}

    /** The frame that called the spied method. The walk must start inside that method's advice or proxy. */
    public static @Nullable StackFrame ofCall(Signature signature, Iterator<StackFrame> frames) {
        nextOfUser(frames);
        return beyondBridges(signature, frames);
    }

    public static @Nullable StackFrame nextOfUser(Iterator<StackFrame> frames) {
        while (frames.hasNext()) {
            StackFrame frame = frames.next();
            if (isUsers(frame)) {
                return frame;
            }
        }
        return null;
    }

    /** The next of the user's frames that is no bridge to the method. */
    public static @Nullable StackFrame beyondBridges(Signature signature, Iterator<StackFrame> frames) {
        StackFrame frame = nextOfUser(frames);
        return frame != null && signature.isBridged() && isBridge(frame, signature.name())
                ? beyondBridges(signature, frames)
                : frame;
    }

    /** The frame that is using Crispy's API now. */
    public static @Nullable StackFrame ofApi() {
        return DEEP_WALKER.walk(frames -> nextOfUser(frames.iterator()));
    }

    public static String describe(@Nullable StackFrame frame) {
        return frame == null ? "an unknown line" : line(frame).toString();
    }

    /**
     * True for a frame of neither Crispy nor reflection. The walker can hide reflection itself, but does so more
     * slowly.
     */
    public static boolean isUsers(StackFrame frame) {
        String name = frame.getClassName();
        return !isCrispy(name) && !isReflection(name);
    }

    public static boolean isCrispy(String className) {
        return className.startsWith("dev.crispy.internal.")
                || className.startsWith("java.lang.CrispyBridge")
                || className.equals("dev.crispy.Crispy")
                || className.equals("dev.crispy.Args")
                || className.equals("dev.crispy.CrispyWorld");
    }

    /** Takes Crispy's frames, and the reflection that it calls, out of a stack trace. */
    public static void hideIn(Throwable thrown) {
        StackTraceElement[] frames = thrown.getStackTrace();
        Deque<StackTraceElement> kept = new ArrayDeque<>();
        boolean isCalledByCrispy = false;
        for (int i = frames.length - 1; i >= 0; i--) {
            String name = frames[i].getClassName();
            isCalledByCrispy = isCrispy(name) || (isCalledByCrispy && isReflection(name));
            if (!isCalledByCrispy) {
                kept.push(frames[i]);
            }
        }
        thrown.setStackTrace(kept.toArray(new StackTraceElement[0]));
    }

    private static boolean isReflection(String className) {
        return className.startsWith("jdk.internal.reflect.") || className.startsWith("java.lang.reflect.");
    }

    /**
     * The frame's line, without the loader and the module. Call this at once: a frame holds a bytecode offset, which
     * becomes wrong if an agent retransforms the class.
     */
    public static StackTraceElement line(StackFrame frame) {
        return new StackTraceElement(
                frame.getClassName(), frame.getMethodName(), frame.getFileName(), frame.getLineNumber());
    }

    private static boolean isBridge(StackFrame frame, String name) {
        return frame.getMethodName().equals(name)
                && Arrays.stream(frame.getDeclaringClass().getDeclaredMethods())
                        .anyMatch(method -> method.isBridge()
                                && method.getName().equals(name)
                                && MethodType.methodType(method.getReturnType(), method.getParameterTypes())
                                        .equals(frame.getMethodType()));
    }
}
