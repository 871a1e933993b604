package dev.crispy.internal.source;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.weave.WovenCall;
import java.lang.reflect.Method;
import java.util.function.BooleanSupplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the results of one object's method. Woven code cannot change a result on its way out, so this answers the
 * call by making it again, and lets that second call through.
 */
public final class ResultDecorator implements CallRedirects.Redirect {
    private final String name;
    private final BooleanSupplier condition;
    private final UnaryOperator<Object> decorator;

    @SuppressWarnings("ThreadLocalUsage") // Each object has its own.
    private final ThreadLocal<Boolean> isCalling = new ThreadLocal<>();

    public ResultDecorator(String name, BooleanSupplier condition, UnaryOperator<Object> decorator) {
        this.name = name;
        this.condition = condition;
        this.decorator = decorator;
    }

    @Override
    public @Nullable WovenCall take(Object receiver, Signature method, @Nullable Object[] arguments) {
        return method.name().equals(name) && isCalling.get() == null && condition.getAsBoolean()
                ? new HandledCall(this::callAgain, receiver, method.method(), arguments)
                : null;
    }

    private @Nullable Object callAgain(Object receiver, Method method, @Nullable Object[] arguments) throws Throwable {
        try {
            isCalling.set(true);
            Object result =
                    ReentryGuard.call(() -> Original.of(method, receiver)).call(arguments);
            return result == null ? null : ReentryGuard.call(() -> decorator.apply(result));
        } finally {
            isCalling.remove();
        }
    }
}
