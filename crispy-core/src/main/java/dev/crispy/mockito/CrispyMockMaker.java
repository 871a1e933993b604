package dev.crispy.mockito;

import dev.crispy.internal.base.guard.ScopedMocks;
import dev.crispy.internal.source.mock.InlineMaker;
import dev.crispy.internal.source.mock.LazyMemberAccessor;
import dev.crispy.internal.source.mock.Mocks;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.mockito.MockedConstruction;
import org.mockito.invocation.MockHandler;
import org.mockito.mock.MockCreationSettings;
import org.mockito.plugins.InlineMockMaker;

/**
 * Makes Mockito's mocks on Crispy's engine. To use it, put this line in {@code
 * src/test/resources/mockito-extensions/org.mockito.plugins.MockMaker}:
 *
 * <pre>
 * dev.crispy.mockito.CrispyMockMaker
 * </pre>
 *
 * <p>Stubbing, verification and messages stay Mockito's. A plain mock is an instance of a generated subclass, and needs
 * no agent. All else goes to Mockito's inline maker, which starts on first need. {@code Crispy.spy(mock)} gives a mock's
 * spy in any test that has a world.
 */
public final class CrispyMockMaker implements InlineMockMaker {
    /** Mockito calls this. */
    public CrispyMockMaker() {
        LazyMemberAccessor.offer();
    }

    @Override
    public TypeMockability isTypeMockable(Class<?> type) {
        return Mocks.mockabilityOf(type);
    }

    @Override
    public <T> T createMock(MockCreationSettings<T> settings, MockHandler<T> handler) {
        return Mocks.create(settings, handler);
    }

    @Override
    public <T> Optional<T> createSpy(MockCreationSettings<T> settings, MockHandler<T> handler, T instance) {
        return Mocks.createSpy(settings, handler, instance);
    }

    @Override
    public @Nullable MockHandler<?> getHandler(Object mock) {
        return Mocks.handlerOf(mock);
    }

    @Override
    public void resetMock(Object mock, MockHandler<?> handler, MockCreationSettings<?> settings) {
        Mocks.reset(mock, handler, settings);
    }

    @Override
    public <T> StaticMockControl<T> createStaticMock(
            Class<T> type, MockCreationSettings<T> settings, MockHandler<T> handler) {
        ScopedMocks.expect();
        return InlineMaker.get().createStaticMock(type, settings, handler);
    }

    @Override
    public <T> ConstructionMockControl<T> createConstructionMock(
            Class<T> type,
            Function<MockedConstruction.Context, MockCreationSettings<T>> settings,
            Function<MockedConstruction.Context, MockHandler<T>> handlers,
            MockedConstruction.MockInitializer<T> initializer) {
        ScopedMocks.expect();
        return InlineMaker.get().createConstructionMock(type, settings, handlers, initializer);
    }

    @Override
    public <T> SingletonMockControl<T> createSingletonMock(
            T instance, MockCreationSettings<T> settings, MockHandler<T> handler) {
        return InlineMaker.get().createSingletonMock(instance, settings, handler);
    }

    @Override
    public void clearMock(Object mock) {
        Mocks.clear(mock);
    }

    @Override
    public void clearAllMocks() {
        Mocks.clearAll(InlineMockMaker::clearAllMocks);
    }

    @Override
    public void clearAllCaches() {
        Mocks.clearAll(InlineMockMaker::clearAllCaches);
    }
}
