package dev.crispy.internal.source.borrow;

import dev.crispy.internal.base.guard.IdentityTable;
import dev.crispy.internal.source.mock.Mocks;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;
import org.mockito.MockSettings;
import org.mockito.Mockito;
import org.mockito.invocation.MockHandler;
import org.mockito.mock.MockCreationSettings;
import org.mockito.plugins.MockMaker;

/**
 * A mock maker that creates nothing: it makes Mockito treat an existing object as the mock. It is never the default
 * maker; the mock's settings name it.
 */
public final class BorrowingMockMaker implements MockMaker {
    private static final IdentityTable<AtomicReference<MockHandler<?>>> HANDLERS = new IdentityTable<>();
    private static final ThreadLocal<List<Object>> OFFERED = new ThreadLocal<>();

    /**
     * Registers the first object as a mock. The others get the same handler, because Spring's {@code MockResolver} may
     * unwrap the first to one of them.
     */
    @SuppressWarnings("MockNotUsedInProduction")
    static void borrow(List<Object> objects, Class<?> type, MockSettings settings) {
        OFFERED.set(objects);
        try {
            Object unused = Mockito.mock(type, settings.mockMaker(BorrowingMockMaker.class.getName()));
        } finally {
            OFFERED.remove();
        }
    }

    static void giveBack(List<Object> objects) {
        objects.forEach(HANDLERS::remove);
    }

    @Override
    public <T> T createMock(MockCreationSettings<T> settings, MockHandler<T> handler) {
        List<Object> objects = OFFERED.get();
        if (objects == null) {
            return ordinaryMock(settings);
        }
        AtomicReference<MockHandler<?>> shared = new AtomicReference<>(handler);
        objects.forEach(each -> HANDLERS.put(each, shared));
        return settings.getTypeToMock().cast(objects.get(0));
    }

    @Override
    public <T> Optional<T> createSpy(MockCreationSettings<T> settings, MockHandler<T> handler, T instance) {
        return Optional.of(createMock(settings, handler));
    }

    @Override
    public @Nullable MockHandler<?> getHandler(Object mock) {
        AtomicReference<MockHandler<?>> handler = HANDLERS.get(mock);
        return handler == null ? null : handler.get();
    }

    @Override
    public void resetMock(Object mock, MockHandler<?> handler, MockCreationSettings<?> settings) {
        Objects.requireNonNull(HANDLERS.get(mock)).set(handler);
    }

    @Override
    public TypeMockability isTypeMockable(Class<?> type) {
        return OFFERED.get() != null
                ? Mocks.MOCKABLE
                : Mockito.framework().getPlugins().getMockMaker(null).isTypeMockable(type);
    }

    /**
     * Has the default maker create the result of an answer such as {@code RETURNS_DEEP_STUBS}. Those answers ask the
     * maker of the mock that was called, and pass on only the settings that are copied here.
     */
    private static <T> T ordinaryMock(MockCreationSettings<T> wanted) {
        MockSettings settings = Mockito.withSettings()
                .defaultAnswer(wanted.getDefaultAnswer())
                .serializable(wanted.getSerializableMode());
        if (!wanted.getExtraInterfaces().isEmpty()) {
            settings.extraInterfaces(wanted.getExtraInterfaces().toArray(new Class<?>[0]));
        }
        return Mockito.mock(wanted.getTypeToMock(), settings);
    }
}
