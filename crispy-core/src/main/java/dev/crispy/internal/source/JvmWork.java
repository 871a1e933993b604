package dev.crispy.internal.source;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Callers;
import java.lang.StackWalker.StackFrame;

/**
 * Recognises class loading, linking and the JDK's static initializers on the stack. They use JDK classes that a test
 * may have stubbed, and must get the real methods: a class that fails to load or initialize stays broken for the whole
 * run.
 */
final class JvmWork {
    private JvmWork() {}

    static boolean isUnderWay() {
        return Callers.WALKER.walk(frames -> frames.anyMatch(JvmWork::isPartOfIt));
    }

    private static boolean isPartOfIt(StackFrame frame) {
        Class<?> type = frame.getDeclaringClass();
        if (ClassLoader.class.isAssignableFrom(type)) {
            return ClassOrigins.isJdk(type) || frame.getMethodName().equals("loadClass");
        }
        String name = type.getName();
        return ClassOrigins.isJdk(type)
                && (name.startsWith("jdk.internal.loader.")
                        || name.startsWith("sun.instrument.")
                        || name.equals("java.lang.invoke.MethodHandleNatives")
                        || name.equals("java.lang.invoke.InvokerBytecodeGenerator")
                        || frame.getMethodName().equals("<clinit>"));
    }
}
