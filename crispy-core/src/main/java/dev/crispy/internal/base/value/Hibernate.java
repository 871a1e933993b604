package dev.crispy.internal.base.value;

import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Tells whether Hibernate has yet to load a proxy or a collection. Hibernate may be absent. */
final class Hibernate {
    static final boolean IS_PRESENT = Hibernate.class.getResource("/org/hibernate/Hibernate.class") != null;

    private final Method isInitialized;

    private Hibernate(Method isInitialized) {
        this.isInitialized = isInitialized;
    }

    /** Null unless Hibernate loads the objects of this class lazily. */
    static @Nullable Hibernate behind(Class<?> type) {
        if (!type.getName().contains(ClassOrigins.HIBERNATE_MARK)
                && !type.getName().startsWith("org.hibernate.collection.")) {
            return null;
        }
        try {
            return new Hibernate(Class.forName("org.hibernate.Hibernate", true, type.getClassLoader())
                    .getMethod("isInitialized", Object.class));
        } catch (ReflectiveOperationException absent) {
            return null;
        }
    }

    boolean hasLoaded(Object value) {
        try {
            return (Boolean) isInitialized.invoke(null, value);
        } catch (ReflectiveOperationException e) {
            return false;
        }
    }
}
