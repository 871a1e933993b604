package dev.crispy.internal.base.value;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.net.URL;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.Arrays;
import java.util.EventObject;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads the state of JDK classes through their public methods, since their fields are closed to reflection. */
final class JdkState {
    /** Classes whose only fields are caches, modification counters or a transient event source. */
    private static final Set<Class<?>> STATELESS = Set.of(AbstractList.class, AbstractMap.class, EventObject.class);

    private static final Set<Class<?>> TOLD_BY_TEXT = Set.of(
            StringBuilder.class,
            StringBuffer.class,
            URL.class,
            AtomicBoolean.class,
            AtomicInteger.class,
            AtomicLong.class,
            LongAdder.class,
            DoubleAdder.class);

    private JdkState() {}

    /** True if extending this JDK class adds no state to an object. */
    static boolean isStateless(Class<?> base) {
        for (Class<?> each = base; each != null; each = each.getSuperclass()) {
            if (!STATELESS.contains(each)
                    && Arrays.stream(each.getDeclaredFields())
                            .anyMatch(field -> !Modifier.isStatic(field.getModifiers()))) {
                return false;
            }
        }
        // The JDK hides the fields of ClassLoader from reflection, so finding none proves nothing there.
        return (base == Object.class || Modifier.isAbstract(base.getModifiers()))
                ? !ClassLoader.class.isAssignableFrom(base)
                : STATELESS.contains(base);
    }

    /** The properties that the type inherits from the JDK, or null if they cannot be read. */
    static @Nullable List<Property> of(Class<?> type) {
        if (Throwable.class.isAssignableFrom(type)) {
            return ofThrowable(type);
        }
        if (TOLD_BY_TEXT.contains(type)) {
            return List.of(new Property("", Object::toString));
        }
        if (type == Optional.class) {
            return List.of(new Property("", value -> ((Optional<?>) value).orElse(null)));
        }
        if (type == AtomicReference.class) {
            return List.of(new Property("", value -> ((AtomicReference<?>) value).get()));
        }
        if (type == Pattern.class) {
            return List.of(
                    new Property("pattern", value -> ((Pattern) value).pattern()),
                    new Property("flags", value -> ((Pattern) value).flags()));
        }
        if (ClassOrigins.isJdk(type) && Map.Entry.class.isAssignableFrom(type)) {
            return List.of(
                    new Property("key", value -> ((Map.Entry<?, ?>) value).getKey()),
                    new Property("value", value -> ((Map.Entry<?, ?>) value).getValue()));
        }
        return isStateless(ClassOrigins.jdkBaseOf(type)) ? List.of() : null;
    }

    /** The message, the cause, and whatever else the JDK's own exception has a getter for, such as an SQL state. */
    private static @Nullable List<Property> ofThrowable(Class<?> type) {
        Class<?> base = ClassOrigins.jdkBaseOf(type);
        Map<String, Property> properties = new TreeMap<>();
        for (Method getter : base.getMethods()) {
            String name = getter.getName();
            if (name.matches("get(?!Class$|StackTrace$|LocalizedMessage$).+")
                    && getter.getParameterCount() == 0
                    && !Modifier.isStatic(getter.getModifiers())) {
                MethodHandle handle = withoutOverride(getter, type);
                if (handle == null) {
                    return null;
                }
                String property = Character.isUpperCase(name.charAt(4))
                        ? name.substring(3)
                        : Character.toLowerCase(name.charAt(3)) + name.substring(4);
                properties.put(property, new Property(property, owner -> read(handle, owner)));
            }
        }
        return List.copyOf(properties.values());
    }

    private static @Nullable MethodHandle withoutOverride(Method getter, Class<?> type) {
        try {
            if (ClassOrigins.isJdk(type.getMethod(getter.getName()).getDeclaringClass())) {
                return MethodHandles.publicLookup().unreflect(getter);
            }
            Class<?> first = type;
            while (!ClassOrigins.isJdk(first.getSuperclass())) {
                first = first.getSuperclass();
            }
            return MethodHandles.privateLookupIn(first, MethodHandles.lookup()).unreflectSpecial(getter, first);
        } catch (ReflectiveOperationException closed) {
            return null;
        }
    }

    private static @Nullable Object read(MethodHandle getter, Object owner) {
        try {
            return getter.invoke(owner);
        } catch (Throwable e) {
            throw new IllegalStateException("A getter of the JDK failed.", e);
        }
    }
}
