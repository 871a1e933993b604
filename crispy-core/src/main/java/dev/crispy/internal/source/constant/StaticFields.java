package dev.crispy.internal.source.constant;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import dev.crispy.internal.jvm.agent.UnsafeFields;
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
                UnsafeFields.write(field, null, value);
            }
        } catch (Throwable e) {
            throw cannot("write", field, e);
        }
    }

    private static CrispyException cannot(String verb, Field field, Throwable cause) {
        return new CrispyException(
                "Cannot " + verb + " " + field.getDeclaringClass().getName() + "." + field.getName() + ": "
                        + ValueText.of(cause) + ". Read the value through a method, and stub that.",
                cause);
    }
}
