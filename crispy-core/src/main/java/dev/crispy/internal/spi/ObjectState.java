package dev.crispy.internal.spi;

import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import dev.crispy.internal.jvm.type.Instantiator;

/** Copies an object's fields, without running any of its code. */
public final class ObjectState {
    private ObjectState() {}

    /** A shallow copy, for which no constructor has run. */
    @SuppressWarnings("unchecked")
    public static <T> T copyOf(T object) {
        T copy = (T) Instantiator.of(object.getClass());
        copyFields(object, copy);
        return copy;
    }

    /** Copies all instance fields, the final ones too, to an object of the same class or of a subclass. */
    public static void copyFields(Object from, Object to) {
        Fields.of(from.getClass()).forEach(field -> PrivateAccess.write(field, to, Fields.read(field, from)));
    }
}
