package dev.crispy.internal.source.mock;

import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.mockito.invocation.MockHandler;
import org.mockito.mock.MockCreationSettings;
import org.mockito.mock.SerializableMode;

/**
 * The serialized form of a mock that may be read in another class loader. Mockito's own form can be read only where
 * Mockito's maker is the default. The handler is written as a separate stream, because its invocations refer to the
 * mock, which must exist before they are read.
 */
final class SerializedMock implements Serializable {
    /** The mocks whose handlers this thread is writing or reading, outermost first. */
    private static final ThreadLocal<List<Object>> UNDER_WAY = ThreadLocal.withInitial(ArrayList::new);

    private record BackReference(int depth) implements Serializable {
        private Object readResolve() {
            return UNDER_WAY.get().get(depth);
        }
    }

    private final Class<?> type;
    private final Set<Class<?>> extraInterfaces;
    private final boolean keepsAnnotations;
    private final byte[] handler;

    private SerializedMock(MockCreationSettings<?> settings, byte[] handler) {
        this.type = settings.getTypeToMock();
        this.extraInterfaces = new LinkedHashSet<>(settings.getExtraInterfaces());
        this.keepsAnnotations = !settings.isStripAnnotations();
        this.handler = handler;
    }

    /**
     * The object to serialize in place of a mock. Unless the mock is serializable across class loaders, that is an
     * equivalent mock of the inline maker.
     */
    static <T> Object replace(Object mock, MockHandler<T> handler) throws IOException {
        MockCreationSettings<T> settings = handler.getMockSettings();
        if (settings.getSerializableMode() != SerializableMode.ACROSS_CLASSLOADERS) {
            Object twin = InlineMaker.get().createMock(settings, handler);
            Fields.of(settings.getTypeToMock())
                    .forEach(field -> PrivateAccess.write(field, twin, Fields.read(field, mock)));
            return twin;
        }
        List<Object> outer = UNDER_WAY.get();
        if (outer.contains(mock)) {
            return new BackReference(outer.indexOf(mock));
        }
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        outer.add(mock);
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(handler);
        } finally {
            outer.remove(mock);
        }
        return new SerializedMock(settings, bytes.toByteArray());
    }

    private Object readResolve() throws IOException, ClassNotFoundException {
        MockClass generated = Objects.requireNonNull(MockClass.of(type, extraInterfaces, keepsAnnotations));
        SubclassMock$MockitoMock$ calls = new SubclassMock$MockitoMock$(generated, ClearedMock$MockitoMock$.HANDLER);
        Object mock = generated.instantiate(calls);
        UNDER_WAY.get().add(mock);
        try (ObjectInputStream in = new ObjectInputStream(new ByteArrayInputStream(handler))) {
            calls.handleBy((MockHandler<?>) in.readObject());
        } finally {
            UNDER_WAY.get().remove(mock);
        }
        return mock;
    }
}
