package dev.crispy.internal.source;

import dev.crispy.internal.jvm.weave.WovenCall;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** A call to a woven method that a handler answers. */
public final class HandledCall implements WovenCall {
    private final InvocationHandler handler;
    private final Object receiver;
    private final Method method;
    private final @Nullable Object[] arguments;

    public HandledCall(InvocationHandler handler, Object receiver, Method method, @Nullable Object[] arguments) {
        this.handler = handler;
        this.receiver = receiver;
        this.method = method;
        this.arguments = arguments;
    }

    @Override
    public boolean isAnswered() {
        return true;
    }

    @Override
    public @Nullable Object answer() throws Throwable {
        return handler.invoke(receiver, method, arguments);
    }
}
