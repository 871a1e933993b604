package dev.crispy.internal.base.value;

import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Recognises the mocks of libraries other than Mockito, without starting one or needing it on the class path. */
public final class ForeignMocks {
    /** Why Crispy does not spy on a mock or a spy of MockK. */
    public static final String MOCKK_OBSTACLE =
            "it is a mock or a spy of MockK, whose every {} and verify {} look like calls. Check it with MockK's verify, or use a real object or a Crispy double.";

    /** What these libraries put in the name of a generated class, or of the handler of a JDK proxy. */
    private static final List<String> MARKS =
            List.of("org.easymock.", "$EasyMock$", "org.jmock.", "org.spockframework.", "$SpockMock$");

    private static final @Nullable Class<?> MOCKK_GATEWAY = mockkGateway();

    private ForeignMocks() {}

    public static boolean include(Object object) {
        Object maker = object instanceof Proxy ? Proxy.getInvocationHandler(object) : object;
        return MARKS.stream().anyMatch(maker.getClass().getName()::contains) || isOfMockk(object);
    }

    /** True for a mock and for a spy of MockK. Those of a class have that very class, so only MockK can tell. */
    public static boolean isOfMockk(Object object) {
        Class<?> gateway = MOCKK_GATEWAY;
        if (gateway == null) {
            return false;
        }
        try {
            Object companion = gateway.getField("Companion").get(null);
            // The field is null until MockK is first used.
            Object supplier = companion.getClass().getField("implementation").get(null);
            if (supplier == null) {
                return false;
            }
            Object running = Class.forName("kotlin.jvm.functions.Function0", false, gateway.getClassLoader())
                    .getMethod("invoke")
                    .invoke(supplier);
            Method factory = gateway.getMethod("getMockFactory");
            return (Boolean)
                    factory.getReturnType().getMethod("isMock", Object.class).invoke(factory.invoke(running), object);
        } catch (ReflectiveOperationException unknownVersion) {
            return false;
        }
    }

    private static @Nullable Class<?> mockkGateway() {
        try {
            return Class.forName("io.mockk.MockKGateway", false, ForeignMocks.class.getClassLoader());
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }
}
