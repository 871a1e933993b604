package dev.crispy.internal.source.mock;

import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.source.MockTarget;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.mockito.exceptions.base.MockitoException;
import org.mockito.invocation.MockHandler;
import org.mockito.mock.MockCreationSettings;
import org.mockito.mock.SerializableMode;
import org.mockito.plugins.InlineMockMaker;
import org.mockito.plugins.MockMaker;

/**
 * Creates, resets and clears mocks. A mock is an instance of a {@link MockClass} where that behaves the same, and
 * otherwise comes from the {@link InlineMaker}.
 */
public final class Mocks {

    public static final MockMaker.TypeMockability MOCKABLE = new MockMaker.TypeMockability() {
        @Override
        public boolean mockable() {
            return true;
        }

        @Override
        public String nonMockableReason() {
            return "";
        }
    };

    private Mocks() {}

    public static MockMaker.TypeMockability mockabilityOf(Class<?> type) {
        return MockClass.suits(type) ? MOCKABLE : InlineMaker.get().isTypeMockable(type);
    }

    public static <T> T create(MockCreationSettings<T> settings, MockHandler<T> handler) {
        MockHandler<T> spying = new SpyingHandler$MockitoMock$<>(handler);
        T mock = subclassFor(settings, spying);
        return withSpy(mock != null ? mock : InlineMaker.get().createMock(settings, spying), settings);
    }

    /** Spies always come from the inline maker, because their real code may depend on {@code getClass()}. */
    public static <T> Optional<T> createSpy(MockCreationSettings<T> settings, MockHandler<T> handler, T instance) {
        return InlineMaker.get()
                .createSpy(settings, new SpyingHandler$MockitoMock$<>(handler), instance)
                .map(spy -> withSpy(spy, settings));
    }

    /** Null if the object is no mock. */
    public static @Nullable MockHandler<?> handlerOf(Object object) {
        SubclassMock$MockitoMock$ own = SubclassMock$MockitoMock$.of(object);
        MockMaker inline = InlineMaker.ifStarted();
        MockHandler<?> handler = own != null ? own.handler() : inline == null ? null : inline.getHandler(object);
        return handler instanceof SpyingHandler$MockitoMock$<?> spying ? spying.mockito() : handler;
    }

    public static void reset(Object mock, MockHandler<?> handler, MockCreationSettings<?> settings) {
        SubclassMock$MockitoMock$ own = SubclassMock$MockitoMock$.of(mock);
        MockHandler<?> spying = new SpyingHandler$MockitoMock$<>(handler);
        if (own != null) {
            own.handleBy(spying);
        } else {
            InlineMaker.get().resetMock(mock, spying, settings);
        }
    }

    public static void clear(Object mock) {
        SubclassMock$MockitoMock$ own = SubclassMock$MockitoMock$.of(mock);
        if (own != null) {
            own.handleBy(ClearedMock$MockitoMock$.HANDLER);
        } else {
            InlineMaker.get().clearMock(mock);
        }
    }

    /** Clears all mocks that are subclasses, and lets the action do the rest if the inline maker has started. */
    public static void clearAll(Consumer<InlineMockMaker> action) {
        SubclassMock$MockitoMock$.clearAll();
        Optional.ofNullable(InlineMaker.ifStarted()).ifPresent(action);
    }

    private static <T> @Nullable T subclassFor(MockCreationSettings<T> settings, MockHandler<T> handler) {
        if (settings.getSpiedInstance() != null
                || settings.isUsingConstructor()
                || settings.getSerializableMode() == SerializableMode.BASIC) {
            return null;
        }
        Class<T> type = settings.getTypeToMock();
        // The inline maker cannot serialize across class loaders.
        if (MockClass.mayCompareClasses(type)
                && !settings.isSerializable()
                && InlineMaker.canStart()
                && InlineMaker.get().isTypeMockable(type).mockable()) {
            return null;
        }
        if (MockClass.suits(type)) {
            initialize(type);
        }
        MockClass generated = MockClass.of(type, settings.getExtraInterfaces(), !settings.isStripAnnotations());
        return generated == null
                ? null
                : type.cast(generated.instantiate(new SubclassMock$MockitoMock$(generated, handler)));
    }

    /**
     * Runs the static initializer, and reports a failure as the inline maker would. Falling back to that maker would
     * lose the cause, since an initializer runs only once.
     */
    private static void initialize(Class<?> type) {
        try {
            Class.forName(type.getName(), true, type.getClassLoader());
        } catch (ClassNotFoundException unknownToItsLoader) {
            // The first instance initializes it.
        } catch (LinkageError e) {
            throw new MockitoException(
                    "\nMockito cannot mock this class: " + type + ".",
                    new MockitoException(
                            "Cannot instrument " + type
                                    + " because it or one of its supertypes could not be initialized",
                            e instanceof ExceptionInInitializerError ? e.getCause() : e));
        }
    }

    private static <T> T withSpy(T mock, MockCreationSettings<T> settings) {
        SpyTargets.register(
                mock,
                MockTarget.of(
                        settings.getTypeToMock(),
                        String.valueOf(settings.getMockName()),
                        settings.isStubOnly() ? null : World.EVERY_TEST));
        return mock;
    }
}
