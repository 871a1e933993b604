package dev.crispy.internal.source.borrow;

import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.weave.WovenCall;
import dev.crispy.internal.mockito.MockitoInternals;
import dev.crispy.internal.source.mock.CallSite;
import dev.crispy.internal.source.mock.RealCall;
import dev.crispy.internal.source.mock.SpyingHandler$MockitoMock$;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.invocation.MockHandler;

/** A call to a borrowed object's woven method, which a mock answers. */
final class BorrowedCall$MockitoMock$ implements WovenCall {
    private final Object mock;
    private final Signature woven;
    private final Method declared;
    private final @Nullable Object[] arguments;
    private final RealCall.@Nullable Code real;

    /**
     * {@code declared} is the method as the mocked type declares it. {@code real} is null if that method is abstract.
     */
    BorrowedCall$MockitoMock$(
            Object mock, Signature woven, Method declared, @Nullable Object[] arguments, RealCall.@Nullable Code real) {
        this.mock = mock;
        this.woven = woven;
        this.declared = declared;
        this.arguments = arguments;
        this.real = real;
    }

    @Override
    public boolean isAnswered() {
        return true;
    }

    @Override
    public @Nullable Object answer() throws Throwable {
        MockHandler<?> handler = Mockito.mockingDetails(mock).getMockHandler();
        return new SpyingHandler$MockitoMock$<>(handler)
                .handle(MockitoInternals.Invocations.of(
                        mock,
                        declared,
                        arguments,
                        real == null ? null : new RealCall(mock, real),
                        handler.getMockSettings(),
                        Callers.WALKER.walk(frames -> CallSite.among(frames, woven))));
    }
}
