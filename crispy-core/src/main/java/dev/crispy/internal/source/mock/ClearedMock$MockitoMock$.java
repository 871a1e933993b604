package dev.crispy.internal.source.mock;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.mockito.exceptions.base.MockitoException;
import org.mockito.invocation.MockHandler;
import org.mockito.mock.MockCreationSettings;

/** Stands for the handler and the settings of a mock after {@code clearInlineMocks}, and fails at any use. */
final class ClearedMock$MockitoMock$ implements InvocationHandler {
    static final MockHandler<?> HANDLER = as(MockHandler.class);

    private static final MockCreationSettings<?> SETTINGS = as(MockCreationSettings.class);

    @Override
    public @Nullable Object invoke(Object self, Method method, Object @Nullable [] arguments) {
        return switch (method.getName()) {
            case "getMockSettings" -> SETTINGS;
            case "getInvocationContainer" -> null;
            default -> throw refusal();
        };
    }

    /** Older versions of Mockito do not have this exception, so it cannot be named in the code. */
    private static RuntimeException refusal() {
        try {
            return Class.forName("org.mockito.exceptions.misusing.DisabledMockException")
                    .asSubclass(RuntimeException.class)
                    .getConstructor()
                    .newInstance();
        } catch (ReflectiveOperationException tooOld) {
            return new MockitoException("This mock was used after clearInlineMocks() had cleared it. Make a new one.");
        }
    }

    private static <T> T as(Class<T> type) {
        return type.cast(Objects.requireNonNull(MockClass.of(type, Set.of(), false))
                .instantiate(new ClearedMock$MockitoMock$()));
    }
}
