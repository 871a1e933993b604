package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.async.FutureWatch;
import dev.crispy.internal.call.spy.ThreadState;
import org.jspecify.annotations.Nullable;

/** The future that {@code @Async} advice gives to the caller. A spy inside that advice answers for this one, not the method's own. */
public final class CallersFuture {
    /** The rest of an advised call. */
    public interface Work {
        @Nullable
        Object run() throws Throwable;
    }

    private final FutureWatch watch = new FutureWatch();

    /** Call it with what the advice has returned. */
    public void is(@Nullable Object future) {
        if (future != null) {
            ReentryGuard.run(() -> watch.follow(future));
        }
    }

    /** Runs the work behind the advice, whose first call to that spy gets this future as its outcome. */
    public @Nullable Object standFor(SpyHandle spy, Work work) throws Throwable {
        ThreadState thread = ThreadState.ofThisThread();
        try {
            thread.handover = new ThreadState.Handover(spy.target, watch);
            return work.run();
        } finally {
            thread.handover = null;
        }
    }
}
