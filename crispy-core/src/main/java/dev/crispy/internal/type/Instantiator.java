package dev.crispy.internal.type;

import org.objenesis.ObjenesisStd;
import org.objenesis.instantiator.ObjectInstantiator;

/** Makes an instance without running a constructor. */
public final class Instantiator {
    private static final ClassValue<ObjectInstantiator<?>> MAKERS = new ClassValue<>() {
        @Override
        protected ObjectInstantiator<?> computeValue(Class<?> type) {
            return new ObjenesisStd(false).getInstantiatorOf(type);
        }
    };

    private Instantiator() {}

    public static Object of(Class<?> type) {
        return MAKERS.get(type).newInstance();
    }
}
