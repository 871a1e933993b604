package dev.crispy.internal.jvm.agent;

import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;

/**
 * Writes the fields that reflection may not: static final ones, and those of records. It uses the JDK's internal
 * {@code Unsafe}, which needs the agent. The one in {@code sun.misc} warns from JDK 24 on, and refuses records.
 */
public final class UnsafeFields {
    private UnsafeFields() {}

    /** The owner is null for a static field. */
    public static void write(Field field, @Nullable Object owner, @Nullable Object value) throws Throwable {
        Class<?> type = Class.forName("jdk.internal.misc.Unsafe");
        Lookup lookup = PrivateAccess.to(type);
        Object unsafe = lookup.unreflect(type.getMethod("getUnsafe")).invoke();
        Object base = owner != null
                ? owner
                : lookup.unreflect(type.getMethod("staticFieldBase", Field.class))
                        .invoke(unsafe, field);
        Object offset = lookup.unreflect(
                        type.getMethod(owner != null ? "objectFieldOffset" : "staticFieldOffset", Field.class))
                .invoke(unsafe, field);
        Class<?> stored = field.getType().isPrimitive() ? field.getType() : Object.class;
        String kind = stored.isPrimitive()
                ? Character.toUpperCase(stored.getName().charAt(0))
                        + stored.getName().substring(1)
                : "Reference";
        // Unsafe would store an object of any class.
        Object checked = stored.isPrimitive() ? value : field.getType().cast(value);
        lookup.unreflect(type.getMethod("put" + kind + "Volatile", Object.class, long.class, stored))
                .invoke(unsafe, base, offset, checked);
    }
}
