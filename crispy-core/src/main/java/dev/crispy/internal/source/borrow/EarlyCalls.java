package dev.crispy.internal.source.borrow;

import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.EmptyValues;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.weave.WovenCall;
import dev.crispy.internal.mockito.MockitoInternals;
import dev.crispy.internal.source.CallRedirects;
import dev.crispy.internal.source.mock.CallSite;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mockito.Mockito;
import org.mockito.invocation.MockHandler;

/**
 * Records the calls that a real bean receives while its context starts. A {@code @MockitoSpyBean} would have seen them,
 * so they are replayed when the bean becomes one.
 */
public final class EarlyCalls implements CallRedirects.Redirect {
    private static final int MOST = 10_000;

    private record Note(Signature method, List<@Nullable Object> arguments, StackTraceElement caller) {}

    private final List<Note> notes = new ArrayList<>();

    @Override
    public synchronized @Nullable WovenCall take(Object receiver, Signature method, @Nullable Object[] arguments) {
        if (!method.isObjectMethod() && isComplete()) {
            StackWalker.StackFrame caller = Callers.WALKER.walk(frames -> Callers.ofCall(method, frames.iterator()));
            notes.add(new Note(
                    method,
                    Arrays.asList(arguments),
                    caller == null ? new StackTraceElement("", "", null, -1) : caller.toStackTraceElement()));
        }
        return null;
    }

    public synchronized boolean isComplete() {
        return notes.size() < MOST;
    }

    public synchronized List<Method> methods() {
        return notes.stream().map(note -> note.method.method()).toList();
    }

    /** Registers the recorded calls as invocations of the spy. No real code runs again. */
    synchronized void replayTo(Object spy, Class<?> type) throws Throwable {
        MockHandler<?> handler = Mockito.mockingDetails(spy).getMockHandler();
        for (Note note : notes) {
            Method method = BorrowedObject.heardByMock(note.method, type);
            if (method != null) {
                handler.handle(MockitoInternals.Invocations.of(
                        spy,
                        method,
                        note.arguments.toArray(),
                        () -> EmptyValues.zeroOf(method.getReturnType()),
                        handler.getMockSettings(),
                        new CallSite(note.caller)));
            }
        }
    }
}
