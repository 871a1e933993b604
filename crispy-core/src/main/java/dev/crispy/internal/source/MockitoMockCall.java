package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.ThreadState;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.mockito.MockitoInternals;
import org.jspecify.annotations.Nullable;

/**
 * A call to a spied object that is also a Mockito mock. Only after it has returned does it become known whether it was
 * the argument of Mockito's {@code when(...)}, which must not stay in the log.
 */
final class MockitoMockCall extends WovenMethodCall {
    private final Object mock;
    private boolean hasReachedMockito;

    MockitoMockCall(ThreadState thread, int level, MethodTable.Body body, Object mock, @Nullable Object[] arguments) {
        super(thread, level, body, mock, arguments);
        this.mock = mock;
    }

    /**
     * True if Mockito made this call. A Mockito spy runs the real method by calling it again, which must not be logged
     * twice.
     */
    static boolean isCalledByMockito(Signature method) {
        StackWalker.StackFrame caller = Callers.WALKER.walk(frames -> frames.filter(
                        frame -> Callers.isUsers(frame) && !ClassOrigins.isJdk(frame.getDeclaringClass()))
                .skip(ClassOrigins.isJdk(method.implementation().getDeclaringClass()) ? 0 : 1)
                .findFirst()
                .orElse(null));
        return caller != null
                && (caller.getClassName().startsWith("org.mockito.")
                        || caller.getClassName().contains(ClassOrigins.MOCKITO_MARK));
    }

    @Override
    public @Nullable Object call(@Nullable Object[] arguments) throws Throwable {
        hasReachedMockito = true;
        return super.call(arguments);
    }

    @Override
    protected boolean mayReplaceContinuation() {
        return false;
    }

    @Override
    public void returned(@Nullable Object result) {
        super.returned(result);
        awaitWhen(this, mock, hasReachedMockito);
    }

    /** Prepares for the case that the call which has just returned is the argument of Mockito's {@code when(...)}. */
    static void awaitWhen(InterceptedCall call, Object mock, boolean hasReachedMockito) {
        ReentryGuard.run(() -> {
            if (hasReachedMockito || !call.isStubbed()) {
                MockitoInternals.ifStubbed(mock, () -> ReentryGuard.run(call::retract));
            } else {
                MockitoInternals.refuseStubbing(() -> new CrispyException("Cannot stub " + call.signature()
                        + " with Mockito's when(...): a stub of Crispy's has answered the call before Mockito saw it."
                        + " Use doReturn(...).when(mock), or stub it with Crispy."));
            }
        });
    }
}
