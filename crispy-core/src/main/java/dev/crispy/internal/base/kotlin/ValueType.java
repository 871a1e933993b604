package dev.crispy.internal.base.kotlin;

import java.lang.reflect.Method;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import org.jspecify.annotations.Nullable;

/**
 * A value class as the type of a parameter or a result.
 *
 * @param mayHoldNull whether the value inside may be null
 */
public record ValueType(ValueClass valueClass, boolean isNullable, boolean mayHoldNull) {
    @Nullable
    Object box(@Nullable Object content) {
        return content == null && isNullable ? null : valueClass.box(content);
    }

    @Nullable
    Object unbox(@Nullable Object value) {
        return ValueClass.contentOf(value == null && !isNullable ? valueClass.empty() : value);
    }

    /**
     * True if the JVM method takes or returns the wrapped value here. A position that a generic type declares has the
     * instance instead.
     */
    boolean isUnboxedAs(Type declared, Method method) {
        return declared != valueClass.type()
                && !(declared instanceof TypeVariable)
                && !(declared instanceof ParameterizedType generic && generic.getRawType() == valueClass.type())
                && (!method.isBridge() || Kotlin.isMangled(method));
    }
}
