package dev.crispy.internal.source.mock;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.mockito.MockitoInternals;
import dev.crispy.internal.source.MockTarget;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.mockito.invocation.Invocation;
import org.mockito.invocation.InvocationContainer;
import org.mockito.invocation.MockHandler;
import org.mockito.mock.MockCreationSettings;

/** Wraps the handler of a Mockito mock, so that Crispy logs each call, and can stub it, before Mockito sees it. */
public record SpyingHandler$MockitoMock$<T>(MockHandler<T> mockito) implements MockHandler<T> {

    @Override
    public @Nullable Object handle(Invocation invocation) throws Throwable {
        MockTarget.MockCall call = MockTarget.enter(
                invocation.getMock(),
                invocation.getMethod(),
                invocation.getRawArguments(),
                () -> CallSite.lineOf(invocation.getLocation()));
        if (call == null) {
            return mockito.handle(invocation);
        }
        if (call.isAnswered()) {
            return call.answer(arguments -> {
                call.reachesMockito();
                return mockito.handle(with(arguments, invocation));
            });
        }
        Object result;
        try {
            result = mockito.handle(invocation);
        } catch (Throwable thrown) {
            markIfStubbed(call, invocation);
            call.threw(thrown);
            throw thrown;
        }
        markIfStubbed(call, invocation);
        call.returned(result);
        return result;
    }

    @Override
    public MockCreationSettings<T> getMockSettings() {
        return mockito.getMockSettings();
    }

    @Override
    public InvocationContainer getInvocationContainer() {
        return mockito.getInvocationContainer();
    }

    private static void markIfStubbed(MockTarget.MockCall call, Invocation invocation) {
        if (invocation.stubInfo() != null) {
            call.markStubbed();
        }
    }

    /**
     * A copy of the invocation with other arguments. Its real method cannot be called, because Mockito has bound that
     * to the original arguments.
     */
    private Invocation with(@Nullable Object[] arguments, Invocation invocation) {
        Object[] own = invocation.getRawArguments();
        if (IntStream.range(0, own.length).allMatch(i -> own[i] == arguments[i])) {
            return invocation;
        }
        Callable<?> refusal = () -> {
            throw new CrispyException(
                    "Cannot call the real " + invocation.getMethod().getName()
                            + " of a Mockito mock with other arguments: Mockito has bound it to the call's own. Use spyInto on a real object.");
        };
        return MockitoInternals.Invocations.of(
                invocation.getMock(),
                invocation.getMethod(),
                arguments,
                refusal,
                getMockSettings(),
                invocation.getLocation());
    }

    /** Serializes as Mockito's own handler, so that the stream has no class of Crispy's in it. */
    private Object writeReplace() {
        return mockito;
    }
}
