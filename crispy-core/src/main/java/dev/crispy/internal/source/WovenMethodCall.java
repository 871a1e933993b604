package dev.crispy.internal.source;

import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.ThreadState;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.weave.WovenCall;
import java.lang.ref.WeakReference;
import java.lang.reflect.Method;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A call to a woven method. */
class WovenMethodCall extends InterceptedCall implements WovenCall, Original {
    /** An object that has grown old costs the collector a fence for each field that is set. */
    private static final int MOST_USES = 1_000;

    private MethodTable.Body body;
    private boolean isFree;
    private int uses;

    WovenMethodCall(
            ThreadState thread, int level, MethodTable.Body body, Object receiver, @Nullable Object[] arguments) {
        super(thread, level, body.signature(), body.code(), receiver, arguments);
        this.body = body;
    }

    /** Uses the thread's last one again if it can, so that a call allocates only what its log keeps. */
    static WovenMethodCall of(
            ThreadState thread, int level, MethodTable.Body body, Object receiver, @Nullable Object[] arguments) {
        if (thread.latest.get() instanceof WovenMethodCall last
                && last.isFree
                && body.signature().kotlinFunction() == null) {
            last.isFree = false;
            last.body = body;
            last.reuse(level, body.signature(), receiver, arguments);
            return last;
        }
        WovenMethodCall call = new WovenMethodCall(thread, level, body, receiver, arguments);
        thread.latest = new WeakReference<>(call);
        return call;
    }

    @Override
    public void returned(@Nullable Object result) {
        super.returned(result);
        isFree = ++uses < MOST_USES && thread.latest.refersTo(this) && release();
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
