package dev.crispy.internal.query.bind;

import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.kotlin.ValueClass;
import dev.crispy.internal.base.value.Identity;
import dev.crispy.internal.jvm.subclass.ForwardingClass;
import dev.crispy.internal.jvm.type.EmptyValues;
import dev.crispy.internal.jvm.type.Instantiator;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Makes the value that a matcher such as {@code any()} returns. It has the matcher's type and differs from every other
 * value, so that the matcher can be found among the arguments. No constructor runs.
 */
final class Placeholders {
    private static final Map<Class<?>, Object> NOT_ZERO =
            Map.of(Boolean.class, true, Byte.class, (byte) 1, Short.class, (short) 1, Character.class, 'a');

    /**
     * Numeric placeholders start here. No test would write such numbers, and the step keeps them distinct even as
     * floats.
     */
    private static final int FIRST_NUMBER = -1_987_364_011;

    private static final int STEP = 263;
    private static final int NUMBERS = 1 << 20;
    private static final int MOST_DIMENSIONS = 200;

    private Placeholders() {}

    /** A placeholder of the type, or null if none can be made. */
    static @Nullable Object of(Class<?> type, int serial) {
        int number = FIRST_NUMBER + STEP * Math.floorMod(serial, NUMBERS);
        if (type == Integer.class) {
            return number;
        } else if (type == Long.class) {
            return (long) number;
        } else if (type == Double.class) {
            return (double) number;
        } else if (type == Float.class) {
            return (float) number;
        } else if (type == String.class) {
            return new String(new char[] {'<', '?', '>'});
        } else if (type == Class.class) {
            return Array.newInstance(Placeholders.class, new int[1 + Math.floorMod(serial, MOST_DIMENSIONS)])
                    .getClass();
        } else if (type.isArray() || type == Object.class) {
            // Use an array for Object too, since the compiler may cast it to the array of an Object... parameter.
            return Array.newInstance(type.isArray() ? type.getComponentType() : Object.class, 0);
        }
        try {
            ValueClass value = ValueClass.of(type);
            return value == null
                    ? instanceOf(type)
                    : value.box(of(Widening.boxed(value.content().getType()), serial));
        } catch (ReflectiveOperationException | RuntimeException | LinkageError cannotBeMade) {
            return null;
        }
    }

    /** Whether the type has too few values for one to be a placeholder. */
    static boolean isSmall(Class<?> type) {
        return NOT_ZERO.containsKey(type);
    }

    /** A value of a small type that differs from its placeholder. */
    static @Nullable Object otherThanZero(Class<?> type) {
        return NOT_ZERO.get(type);
    }

    /** A map key that is the same for a placeholder before and after the compiler has unboxed or widened it. */
    static Object keyOf(Object boxed) {
        Object value = Objects.requireNonNullElse(ValueClass.contentOf(boxed), boxed);
        return value instanceof Number number && PendingMatcher.isPrimitive(value) && !isSmall(value.getClass())
                ? (Object) number.doubleValue()
                : new Identity(value);
    }

    private static Object instanceOf(Class<?> type) throws ReflectiveOperationException {
        if (!Modifier.isAbstract(type.getModifiers())) {
            return Instantiator.of(type);
        }
        if (type.isSealed() || type.isEnum()) {
            return instanceOf(type.isEnum() ? type.getEnumConstants()[0].getClass() : type.getPermittedSubclasses()[0]);
        }
        ForwardingClass subtype = type.isInterface()
                ? ForwardingClass.of(Object.class, List.of(type), false)
                : ForwardingClass.of(type, List.of(), false);
        return subtype.instantiate((self, method, arguments) ->
                method.getName().equals("toString") ? "<?>" : EmptyValues.of(method.getReturnType()));
    }
}
