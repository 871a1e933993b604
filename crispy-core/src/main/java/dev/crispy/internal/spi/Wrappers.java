package dev.crispy.internal.spi;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.jvm.subclass.ForwardingClass;
import dev.crispy.internal.jvm.subclass.Wrappability;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.source.OriginalMethods;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the generated subclasses that stand in front of beans, and passes their calls on. */
public final class Wrappers {
    private Wrappers() {}

    /** Whether a subclass can forward every call that others can make. */
    public static boolean canForward(Class<?> type) {
        return ReentryGuard.call(() -> Wrappability.canForward(type));
    }

    /** Whether its bytecode reaches an instance's state and identity only through the instance's own {@code this}. */
    public static boolean keepsToItself(Class<?> type) {
        return ReentryGuard.call(() -> Wrappability.keepsToItself(type));
    }

    /** Whether a wrapper, which is in no package of the JDK, may extend or implement the type. */
    public static boolean mayName(Class<?> type) {
        return !ClassOrigins.isJdk(type) || Types.isAccessible(type);
    }

    /**
     * Makes an instance of a generated subclass that hands every call to the handler, including {@code writeReplace}.
     * It has the parent's annotations. Returns null if the class cannot be subclassed.
     */
    public static @Nullable Object newWrapper(Class<?> parent, List<Class<?>> interfaces, InvocationHandler handler) {
        return ReentryGuard.call(() -> {
            try {
                return ForwardingClass.of(parent, interfaces, !ClassOrigins.isJdk(parent))
                        .instantiate(handler);
            } catch (ReflectiveOperationException
                    | LinkageError
                    | SecurityException
                    | CrispyException cannotBeSubclassed) {
                return null;
            }
        });
    }

    /** Null if the object is no wrapper. */
    public static @Nullable InvocationHandler handlerOf(Object wrapper) {
        return ForwardingClass.handlerOf(wrapper);
    }

    /** Calls the method whatever its access. What it throws reaches the caller as itself. */
    public static @Nullable Object invoke(Method method, Object receiver, @Nullable Object[] arguments)
            throws Throwable {
        return ReentryGuard.call(() -> Original.of(method, receiver)).call(arguments);
    }

    /** Runs a default method's own body on the receiver, bypassing any override. */
    public static @Nullable Object invokeDefault(Method method, Object receiver, @Nullable Object[] arguments)
            throws Throwable {
        return OriginalMethods.call(method, receiver, arguments);
    }
}
