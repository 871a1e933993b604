package dev.crispy.internal.source.constant;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Reads and writes static fields that reflection refuses. */
final class StaticFields {
    private StaticFields() {}

    static @Nullable Object read(Field field) {
        try {
            return field.trySetAccessible()
                    ? field.get(null)
                    : PrivateAccess.to(field.getDeclaringClass())
                            .unreflectGetter(field)
                            .invoke();
        } catch (Throwable e) {
            throw cannot("read", field, e);
        }
    }

    static void write(Field field, @Nullable Object value) {
        try {
            if (!Modifier.isFinal(field.getModifiers()) && field.trySetAccessible()) {
                field.set(null, value);
            } else {
                writeDirectly(field, value);
            }
        } catch (Throwable e) {
            throw cannot("write", field, e);
        }
    }

    /** Uses the JDK's own Unsafe; the one in {@code sun.misc} warns from JDK 24 and refuses records. */
    private static void writeDirectly(Field field, @Nullable Object value) throws Throwable {
        Class<?> type = Class.forName("jdk.internal.misc.Unsafe");
        Lookup lookup = PrivateAccess.to(type);
        Object unsafe = lookup.unreflect(type.getMethod("getUnsafe")).invoke();
        Object base =
                lookup.unreflect(type.getMethod("staticFieldBase", Field.class)).invoke(unsafe, field);
        Object offset = lookup.unreflect(type.getMethod("staticFieldOffset", Field.class))
                .invoke(unsafe, field);
        Class<?> stored = field.getType().isPrimitive() ? field.getType() : Object.class;
        String kind = stored.isPrimitive()
                ? Character.toUpperCase(stored.getName().charAt(0))
                        + stored.getName().substring(1)
                : "Reference";
        lookup.unreflect(type.getMethod("put" + kind + "Volatile", Object.class, long.class, stored))
                .invoke(unsafe, base, offset, value);
    }

    private static CrispyException cannot(String verb, Field field, Throwable cause) {
        return new CrispyException(
                "Cannot " + verb + " " + field.getDeclaringClass().getName() + "." + field.getName() + ": "
                        + ValueText.of(cause) + ". Read the value through a method, and stub that.",
                cause);
    }
}
