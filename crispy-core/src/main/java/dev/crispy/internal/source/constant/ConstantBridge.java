package dev.crispy.internal.source.constant;

import java.util.function.BiFunction;
import java.util.function.IntFunction;

/** What a rewritten reader of a constant calls. A template: its copy lives in {@code java.lang}. */
public final class ConstantBridge {
    @SuppressWarnings({"NullAway.Init", "NonFinalStaticField"}) // Set before any reader is rewritten.
    public static IntFunction<BiFunction<Object, Class<?>, Object>> fields;

    private ConstantBridge() {}

    public static Object read(Object value, Class<?> owner, int field) {
        return fields.apply(field).apply(value, owner);
    }
}
