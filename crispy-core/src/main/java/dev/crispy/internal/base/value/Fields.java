package dev.crispy.internal.base.value;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads the state of an object without running any of its code. */
public final class Fields {
    private static final ClassValue<List<Field>> ALL = new ClassValue<>() {
        @Override
        protected List<Field> computeValue(Class<?> type) {
            List<Field> fields = new ArrayList<>(type.getSuperclass() == null ? List.of() : all(type.getSuperclass()));
            for (Field field : type.getName().startsWith("java.") ? new Field[0] : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers()) && field.trySetAccessible()) {
                    fields.add(field);
                }
            }
            return List.copyOf(fields);
        }
    };

    private Fields() {}

    /** The instance fields that reflection can read, the inherited ones first. */
    public static List<Field> of(Class<?> type) {
        return all(type).stream().filter(field -> !field.isSynthetic()).toList();
    }

    /** As {@link #of}, plus the synthetic fields that the compiler has added. */
    public static List<Field> all(Class<?> type) {
        return ALL.get(type);
    }

    /** The values of the fields that {@link #of} gives. */
    public static List<@Nullable Object> valuesOf(Object object) {
        return of(object.getClass()).stream().map(field -> read(field, object)).toList();
    }

    public static @Nullable Object read(Field field, Object owner) {
        try {
            return field.get(owner);
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("An accessible field was denied: " + field, e);
        }
    }
}
