package dev.crispy.internal.source.mock;

import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.jvm.type.Callers;
import java.io.Serializable;
import java.lang.ref.WeakReference;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** The real method behind one of Mockito's invocations. Like the invocation, it does not keep the mock alive. */
public final class RealCall implements Callable<@Nullable Object>, Serializable {
    /** Runs the code on the mock. */
    public interface Code {
        @Nullable
        Object runOn(Object mock) throws Throwable;
    }

    private final transient WeakReference<Object> mock;
    private final transient Code code;

    public RealCall(Object mock, Code code) {
        this.mock = new WeakReference<>(mock);
        this.code = code;
    }

    @Override
    public @Nullable Object call() {
        try {
            return code.runOn(Objects.requireNonNull(mock.get(), "The mock has been collected"));
        } catch (Throwable thrown) {
            Callers.hideIn(thrown);
            throw UserCode.rethrow(thrown);
        }
    }
}
