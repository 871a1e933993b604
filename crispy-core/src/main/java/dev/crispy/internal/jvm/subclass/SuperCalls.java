package dev.crispy.internal.jvm.subclass;

import dev.crispy.internal.jvm.agent.PrivateAccess;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Calls a method of a {@link ForwardingClass}'s instance as {@code super} would, which needs no access to the type that declares it. */
public final class SuperCalls {
    private static final ClassValue<Map<Method, MethodHandle>> HANDLES = new ClassValue<>() {
        @Override
        protected Map<Method, MethodHandle> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private SuperCalls() {}

    public static @Nullable Object call(Method method, Object instance, @Nullable Object[] arguments) throws Throwable {
        Map<Method, MethodHandle> known = HANDLES.get(instance.getClass());
        MethodHandle real = known.get(method);
        if (real == null) {
            real = handleOf(method, instance.getClass());
            known.put(method, real);
        }
        return (Object) real.invokeExact(instance, arguments);
    }

    private static MethodHandle handleOf(Method method, Class<?> generated) throws ReflectiveOperationException {
        Class<?> parent = Stream.concat(Stream.of(generated.getSuperclass()), Arrays.stream(generated.getInterfaces()))
                .filter(method.getDeclaringClass()::isAssignableFrom)
                .findFirst()
                .orElseThrow();
        return PrivateAccess.to(generated)
                .findSpecial(
                        parent,
                        method.getName(),
                        MethodType.methodType(method.getReturnType(), method.getParameterTypes()),
                        generated)
                .asFixedArity()
                .asSpreader(Object[].class, method.getParameterCount())
                .asType(MethodType.methodType(Object.class, Object.class, Object[].class));
    }
}
