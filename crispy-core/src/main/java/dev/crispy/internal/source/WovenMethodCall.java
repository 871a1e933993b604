package dev.crispy.internal.source;

import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.ThreadState;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.weave.WovenCall;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call to a woven method. */
class WovenMethodCall extends InterceptedCall implements WovenCall, Original {
    private final MethodTable.Body body;

    WovenMethodCall(
            ThreadState thread, int level, MethodTable.Body body, Object receiver, @Nullable Object[] arguments) {
        super(thread, level, body.signature(), body.code(), receiver, arguments);
        this.body = body;
    }

    @Override
    public @Nullable Object answer() throws Throwable {
        return answer(this);
    }

    /** An answer may call the original on another thread, where its {@code super} calls must still belong to this call. */
    @Override
    public @Nullable Object call(@Nullable Object[] arguments) throws Throwable {
        ThreadState here = ThreadState.ofThisThread();
        InterceptedCall before = here.current;
        here.current = this;
        try {
            return OriginalMethods.call((Method) body.code(), Objects.requireNonNull(receiver()), arguments);
        } finally {
            here.current = before;
        }
    }
}
