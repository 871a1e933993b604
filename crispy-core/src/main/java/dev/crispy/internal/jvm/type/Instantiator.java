package dev.crispy.internal.jvm.type;

import org.objenesis.instantiator.ObjectInstantiator;
import org.objenesis.instantiator.sun.UnsafeFactoryInstantiator;

/** Makes an instance without running a constructor. */
public final class Instantiator {
    private static final ClassValue<ObjectInstantiator<?>> MAKERS = new ClassValue<>() {
        @Override
        protected ObjectInstantiator<?> computeValue(Class<?> type) {
            // The usual instantiator runs the constructor of Object, which registers the object for finalization.
            return new UnsafeFactoryInstantiator<>(type);
        }
    };

    private Instantiator() {}

    public static Object of(Class<?> type) {
        return MAKERS.get(type).newInstance();
    }
}
