package dev.crispy.internal.base.equality;

import java.lang.invoke.MethodType;
import java.math.BigInteger;
import org.jspecify.annotations.Nullable;

/** Which values a declared type takes, with whole numbers widened where nothing is lost. */
public final class Widening {
    private static final ClassValue<Class<?>> BOXES = new ClassValue<>() {
        @Override
        protected Class<?> computeValue(Class<?> primitive) {
            return MethodType.methodType(primitive).wrap().returnType();
        }
    };

    private Widening() {}

    public static Class<?> boxed(Class<?> type) {
        return type.isPrimitive() ? BOXES.get(type) : type;
    }

    public static boolean fits(@Nullable Object value, Class<?> type) {
        if (value == null) {
            return !type.isPrimitive() || type == void.class;
        }
        return boxed(type).isInstance(value) || widen(value, boxed(type)) != null;
    }

    /** Converts a value that {@link #fits}. */
    public static @Nullable Object convert(@Nullable Object value, Class<?> type) {
        return value == null || boxed(type).isInstance(value) ? value : widen(value, boxed(type));
    }

    public static boolean isWhole(Object value) {
        return isWholeType(value.getClass());
    }

    public static boolean isWholeType(Class<?> boxed) {
        return boxed == Integer.class
                || boxed == Long.class
                || boxed == Short.class
                || boxed == Byte.class
                || boxed == BigInteger.class;
    }

    static BigInteger toBigInteger(Object whole) {
        return whole instanceof BigInteger big ? big : BigInteger.valueOf(((Number) whole).longValue());
    }

    private static @Nullable Object widen(Object value, Class<?> type) {
        if (!isWhole(value) || value instanceof BigInteger) {
            return null;
        }
        long number = ((Number) value).longValue();
        if (type == Long.class) {
            return number;
        }
        if (type == BigInteger.class) {
            return BigInteger.valueOf(number);
        }
        if (value instanceof Long) {
            return null;
        }
        if (type == Integer.class) {
            return (int) number;
        }
        if (type == Double.class) {
            return (double) number;
        }
        // Java has no short or byte literal, so an int that fits stands for one.
        if (type == Short.class && number == (short) number) {
            return (short) number;
        }
        if (type == Byte.class && number == (byte) number) {
            return (byte) number;
        }
        return type == Float.class && number == (long) (float) number ? (Object) (float) number : null;
    }
}
