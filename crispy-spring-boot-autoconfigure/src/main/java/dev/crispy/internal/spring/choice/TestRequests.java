package dev.crispy.internal.spring.choice;

import java.util.stream.Stream;

/** What all the test classes that may share a context ask of its beans. */
public interface TestRequests {
    /** The requests that a bean of this class could meet. */
    Stream<BeanRequest> forBeansOf(Class<?> type);

    /** Whether some test may ask what such a bean received while the context started. */
    boolean needStartupOf(Class<?> type);

    /** Whether some class that knows the type reaches into objects by reflection, as ReflectionTestUtils does. */
    boolean mayReflectOn(Class<?> type);
}
