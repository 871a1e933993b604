package dev.crispy.internal.spi;

import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import dev.crispy.internal.jvm.type.Instantiator;
import java.lang.reflect.Field;
import java.util.function.Predicate;

/**
 * Copies an object's fields, without running any of its code. From JDK 26 on, the JVM may deny writes to final fields;
 * the refusal then names the flag that allows them.
 */
public final class ObjectState {
    private ObjectState() {}

    /** A shallow copy in which one field has another value. No constructor runs. */
    @SuppressWarnings("unchecked")
    public static <T> T copyWith(T object, Field field, Object value) {
        T copy = (T) Instantiator.of(object.getClass());
        copyFields(object, copy, each -> !each.equals(field));
        PrivateAccess.write(field, copy, value);
        return copy;
    }

    /** Copies the instance fields that pass the test to an object of the same class or of a subclass. */
    public static void copyFields(Object from, Object to, Predicate<Field> isCopied) {
        Fields.of(from.getClass()).stream()
                .filter(isCopied)
                .forEach(field -> PrivateAccess.write(field, to, Fields.read(field, from)));
    }
}
