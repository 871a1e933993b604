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
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs the real code of one method declaration, bypassing both overrides and Crispy's woven advice. */
public final class OriginalMethods {
    private static final MethodType SHAPE = MethodType.methodType(Object.class, Object.class, Object[].class);
    /** By the class that makes the call: the declaring class, or a generated subclass for a {@code super} call. */
    private static final ClassValue<Map<Method, MethodHandle>> HANDLES = new ClassValue<>() {
        @Override
        protected Map<Method, MethodHandle> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private OriginalMethods() {}

    /** Calls the method without virtual dispatch. For a static method, pass its class as the receiver. */
    public static @Nullable Object call(Method code, Object receiver, @Nullable Object[] arguments) throws Throwable {
        MethodHandle handle = handleOf(code, code.getDeclaringClass());
        ThreadState thread = ThreadState.ofThisThread();
        thread.reentry = new ThreadState.Reentry(receiver, code);
        try {
            return (Object) handle.invokeExact(receiver, arguments);
        } finally {
            thread.reentry = null;
        }
    }

    /**
     * Calls the method as {@code super} would in the generated class of the instance. Unlike {@link #call}, this needs no
     * access to the declaring type, and so no agent for one of the JDK.
     */
    public static @Nullable Object callSuper(Method code, Object instance, @Nullable Object[] arguments)
            throws Throwable {
        return (Object) handleOf(code, instance.getClass()).invokeExact(instance, arguments);
    }

    private static MethodHandle handleOf(Method code, Class<?> caller) {
        return ReentryGuard.call(() -> HANDLES.get(caller).computeIfAbsent(code, unused -> lookUp(code, caller)));
    }

    private static MethodHandle lookUp(Method code, Class<?> caller) {
        try {
            MethodHandles.Lookup lookup = PrivateAccess.to(caller);
            MethodHandle handle = Modifier.isStatic(code.getModifiers())
                    ? MethodHandles.dropArguments(lookup.unreflect(code).asFixedArity(), 0, Object.class)
                    : lookup.findSpecial(
                                    ownerOf(code, caller),
                                    code.getName(),
                                    MethodType.methodType(code.getReturnType(), code.getParameterTypes()),
                                    caller)
                            .asFixedArity();
            return handle.asSpreader(Object[].class, code.getParameterCount()).asType(SHAPE);
        } catch (ReflectiveOperationException e) {
            throw new CrispyException(
                    "Cannot call the original of " + code
                            + ": the JVM denies access to it. Remove the stub for these calls, with where(...).",
                    e);
        }
    }

    /** A call without virtual dispatch may name only the calling class or one of its direct supertypes. */
    private static Class<?> ownerOf(Method code, Class<?> caller) {
        return caller == code.getDeclaringClass()
                ? caller
                : Stream.concat(Stream.of(caller.getSuperclass()), Arrays.stream(caller.getInterfaces()))
                        .filter(code.getDeclaringClass()::isAssignableFrom)
                        .findFirst()
                        .orElseThrow();
    }
}
