package dev.crispy.internal.call.stub;

import dev.crispy.internal.jvm.agent.PrivateAccess;
import java.lang.invoke.MethodHandle;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Runs the real method. Each source of calls has its own way to do that. */
public interface Original {
    @Nullable
    Object call(@Nullable Object[] arguments) throws Throwable;

    /** A plain call of the method, whatever its access. What it throws reaches the caller as itself. */
    static Original of(Method method, Object receiver) {
        if (!method.trySetAccessible()) {
            MethodHandle handle = PrivateAccess.handleOf(method).bindTo(receiver);
            return handle::invokeWithArguments;
        }
        return arguments -> {
            try {
                return method.invoke(receiver, arguments);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
        };
    }
}
