package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.ThreadState;
import org.jspecify.annotations.Nullable;

/** A call that was logged in front of its bean's advice. The advice may yet change the transaction that the bean's code runs in. */
public final class AdvisedCall {
    private final InterceptedCall call;

    private AdvisedCall(InterceptedCall call) {
        this.call = call;
    }

    /** The call to that bean which this thread is taking through the advice; null if none was logged in front of it. */
    public static @Nullable AdvisedCall toBeanOf(SpyHandle spy) {
        InterceptedCall nearest =
                spy.target.isDormant() ? null : ThreadState.ofThisThread().innermostCall();
        // With several proxies, one call passes several points, and is logged at only one.
        for (InterceptedCall each = nearest;
                nearest != null
                        && each != null
                        && each.outsideAdviceOf == spy.target
                        && each.signature() == nearest.signature();
                each = each.outer()) {
            if (each.isLogged()) {
                return new AdvisedCall(each);
            }
        }
        return null;
    }

    /** Call it on the thread that is about to run the bean's own code. */
    public void enterOwnCode() {
        ReentryGuard.run(call::enterOwnCode);
    }

    /** Call it if the advice will hand the call to another thread. */
    public void leaveThread() {
        ReentryGuard.run(call::leaveThread);
    }
}
