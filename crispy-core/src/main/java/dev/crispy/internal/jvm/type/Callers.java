package dev.crispy.internal.jvm.type;

import java.lang.StackWalker.StackFrame;
import java.lang.invoke.MethodType;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.Iterator;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the user's line among the frames of this thread. Walks are most of a small test's time, and give a failure its lines. */
public final class Callers {
    private static final Set<StackWalker.Option> OPTIONS =
            Set.of(StackWalker.Option.RETAIN_CLASS_REFERENCE, StackWalker.Option.SHOW_REFLECT_FRAMES);

    /** A walk costs by the batch of frames that it fetches. The first holds six, so the hot path starts its walk itself. */
    public static final StackWalker WALKER = StackWalker.getInstance(OPTIONS);

    /** Its first batch reaches through the API, or a bean's filter, to the user's code. A second would cost more. */
    public static final StackWalker DEEP_WALKER = StackWalker.getInstance(OPTIONS, 13);

    private Callers() {}

    /** The frame that called the spied method which is reporting now. */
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

    /** Neither Crispy's nor reflection's. The walker could hide the latter, but its test is slower. */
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
     * Without the loader and the module, which only lengthen the line. Read it at once: a frame is an offset into code,
     * which any agent may move later.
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
