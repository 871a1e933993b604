package dev.crispy.internal.base.kotlin;

import dev.crispy.internal.base.value.Fields;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A Kotlin value class. The compiler usually replaces an instance by the single value that it wraps. */
public record ValueClass(Class<?> type, Method boxing, Field content) {
    private static final ClassValue<Optional<ValueClass>> KNOWN = new ClassValue<>() {
        @Override
        protected Optional<ValueClass> computeValue(Class<?> type) {
            return !Kotlin.hasCompiled(type)
                    ? Optional.empty()
                    : Arrays.stream(type.getDeclaredMethods())
                            .filter(method -> method.getName().equals("box-impl")
                                    && Fields.all(type).size() == 1
                                    && method.trySetAccessible())
                            .findFirst()
                            .map(boxing -> new ValueClass(
                                    type, boxing, Fields.all(type).get(0)));
        }
    };

    /** Null for any other class. */
    public static @Nullable ValueClass of(Class<?> type) {
        return KNOWN.get(type).orElse(null);
    }

    /** What is inside the value, if it is of a value class; otherwise the value. */
    public static @Nullable Object contentOf(@Nullable Object value) {
        ValueClass known = value == null ? null : of(value.getClass());
        return value == null || known == null ? value : Fields.read(known.content, value);
    }

    public Object box(@Nullable Object value) {
        try {
            return boxing.invoke(null, new @Nullable Object[] {value});
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException("Kotlin's own boxing failed: " + boxing, e);
        }
    }

    /** An instance that wraps null, zero or false. */
    public Object empty() {
        return box(Array.get(Array.newInstance(content.getType(), 1), 0));
    }
}
