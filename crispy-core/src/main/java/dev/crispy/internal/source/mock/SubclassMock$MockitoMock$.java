package dev.crispy.internal.source.mock;

import dev.crispy.internal.jvm.subclass.ForwardingClass;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.mockito.MockitoInternals;
import dev.crispy.internal.source.OriginalMethods;
import java.lang.ref.Reference;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.MockHandler;

/** What one instance of a {@link MockClass} hands its calls to. */
final class SubclassMock$MockitoMock$ implements InvocationHandler {
    /** Incremented to clear all mocks. A mock from an earlier era counts as cleared, so no list of mocks is needed. */
    private static final AtomicInteger ERA = new AtomicInteger();

    private final MockClass type;
    private volatile int era = ERA.get();
    private volatile MockHandler<?> handler;

    SubclassMock$MockitoMock$(MockClass type, MockHandler<?> handler) {
        this.type = type;
        this.handler = handler;
    }

    /** Null if the object is no such mock. */
    static @Nullable SubclassMock$MockitoMock$ of(Object object) {
        return ForwardingClass.handlerOf(object) instanceof SubclassMock$MockitoMock$ mock ? mock : null;
    }

    static void clearAll() {
        ERA.incrementAndGet();
    }

    MockHandler<?> handler() {
        if (era != ERA.get()) {
            handleBy(ClearedMock$MockitoMock$.HANDLER);
        }
        return handler;
    }

    void handleBy(MockHandler<?> other) {
        handler = other;
        era = ERA.get();
    }

    @Override
    public @Nullable Object invoke(Object mock, Method generated, @Nullable Object[] arguments) throws Throwable {
        if (generated.getDeclaringClass() == ForwardingClass.Serialization.class) {
            return SerializedMock.replace(mock, handler());
        }
        if (arguments.length == 1
                && generated.getName().equals("equals")
                && generated.getParameterTypes()[0] == Object.class) {
            return mock == arguments[0];
        }
        if (arguments.length == 0 && generated.getName().equals("hashCode")) {
            return System.identityHashCode(mock);
        }
        Signature signature = type.signatureOf(generated);
        Method method = signature == null ? generated : signature.method();
        MockHandler<?> current = handler();
        try {
            return current.handle(MockitoInternals.Invocations.of(
                    mock,
                    method,
                    arguments,
                    Modifier.isAbstract(method.getModifiers())
                            ? null
                            : new RealCall(mock, self -> OriginalMethods.callSuper(method, self, arguments)),
                    current.getMockSettings(),
                    Callers.WALKER.walk(frames -> CallSite.among(frames, null))));
        } finally {
            // Mockito's invocation refers to the mock only weakly, so keep it alive until the call is over.
            Reference.reachabilityFence(mock);
        }
    }
}
