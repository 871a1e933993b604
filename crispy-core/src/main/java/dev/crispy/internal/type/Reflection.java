package dev.crispy.internal.type;

import dev.crispy.internal.guard.ReentryGuard;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Calls a method so that what it throws reaches the caller as itself. */
public final class Reflection {
    private Reflection() {}

    public static @Nullable Object invoke(Method method, Object receiver, @Nullable Object[] arguments)
            throws Throwable {
        try {
            ReentryGuard.run(method::trySetAccessible);
            return method.invoke(receiver, arguments);
        } catch (InvocationTargetException e) {
            throw e.getTargetException();
        }
    }
}
