package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.ThreadState;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Runs the real code of one method declaration, bypassing both overrides and Crispy's woven advice. */
public final class OriginalMethods {
    private static final MethodType SHAPE = MethodType.methodType(Object.class, Object.class, Object[].class);
    private static final ClassValue<Map<Method, MethodHandle>> HANDLES = new ClassValue<>() {
        @Override
        protected Map<Method, MethodHandle> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private OriginalMethods() {}

    /** Calls the method without virtual dispatch. For a static method, pass its class as the receiver. */
    public static @Nullable Object call(Method code, Object receiver, @Nullable Object[] arguments) throws Throwable {
        MethodHandle handle = ReentryGuard.call(
                () -> HANDLES.get(code.getDeclaringClass()).computeIfAbsent(code, OriginalMethods::handleOf));
        ThreadState thread = ThreadState.ofThisThread();
        thread.reentry = new ThreadState.Reentry(receiver, code);
        try {
            return (Object) handle.invokeExact(receiver, arguments);
        } finally {
            thread.reentry = null;
        }
    }

    private static MethodHandle handleOf(Method code) {
        Class<?> owner = code.getDeclaringClass();
        try {
            MethodHandle handle = Modifier.isStatic(code.getModifiers())
                    ? MethodHandles.dropArguments(
                            PrivateAccess.to(owner).unreflect(code).asFixedArity(), 0, Object.class)
                    : PrivateAccess.to(owner).unreflectSpecial(code, owner).asFixedArity();
            return handle.asSpreader(Object[].class, code.getParameterCount()).asType(SHAPE);
        } catch (ReflectiveOperationException e) {
            throw new CrispyException(
                    "Cannot call the original of " + code
                            + ": the JVM denies access to it. Remove the stub for these calls, with where(...).",
                    e);
        }
    }
}
