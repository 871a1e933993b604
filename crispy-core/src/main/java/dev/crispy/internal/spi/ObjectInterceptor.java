package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.source.CallRedirects;
import dev.crispy.internal.source.InterceptingRedirect;
import java.lang.reflect.Method;
import org.jspecify.annotations.Nullable;

/** Runs around some methods of an object, which stays the object that it is. Spies of the object still see each call once. */
public abstract class ObjectInterceptor {
    /** The method's own code. */
    public interface RealCall {
        @Nullable
        Object proceed() throws Throwable;
    }

    /** The object's interceptor; null if it has none. */
    public static @Nullable ObjectInterceptor of(Object object) {
        if (CallRedirects.of(object) instanceof InterceptingRedirect redirect && redirect.around instanceof Link link) {
            return link.interceptor;
        }
        return null;
    }

    /** Weaves the object's class. The interceptor must not refer to the object, or that could never be collected. */
    public final void attachTo(Object object) {
        ReentryGuard.run(() -> CallRedirects.intercept(object, new InterceptingRedirect(new Link(this))));
    }

    public final void detachFrom(Object object) {
        ReentryGuard.run(() -> CallRedirects.end(object));
    }

    /** Whether to intercept this call, whose method is on the stack. What the object calls on itself meanwhile is not asked about. */
    protected abstract boolean wants(Object receiver, String method);

    protected abstract @Nullable Object intercept(
            Object receiver, Method method, @Nullable Object[] arguments, RealCall real) throws Throwable;

    private record Link(ObjectInterceptor interceptor) implements InterceptingRedirect.Around {
        @Override
        public boolean wants(Object receiver, String method) {
            return interceptor.wants(receiver, method);
        }

        @Override
        public @Nullable Object call(Object receiver, Method method, @Nullable Object[] arguments, Original real)
                throws Throwable {
            return interceptor.intercept(receiver, method, arguments, () -> real.call(arguments));
        }
    }
}
