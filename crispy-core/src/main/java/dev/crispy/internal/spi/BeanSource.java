package dev.crispy.internal.spi;

import dev.crispy.api.CrispyException;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What a framework knows about one bean, for the core to make a spy of. The core calls it inside the guard. */
public interface BeanSource {
    String name();

    Class<?> type();

    /** The settings that {@code Crispy.spyInto} starts from. */
    SpySettings baseSettings();

    /** Gets ready to serve these settings, or refuses. */
    void prepare(SpySettings settings);

    /** Why calls have been missed; null if none have. */
    @Nullable
    CrispyException failure();

    /** Whether calls are seen in the bean's woven code under these settings. */
    boolean isSeenInPlace(SpySettings settings);

    /** Why the proxy never sees calls to the method, with the way out; null if it does. */
    @Nullable
    String blindSpotOfProxy(Method method);

    /** The frame that called the bean, given the one that reports, the next, and those beyond until null. */
    StackFrame callerBeyondProxies(
            StackFrame own, StackFrame next, Supplier<@Nullable StackFrame> beyond, String method);

    /** What answers the unstubbed calls in the bean's place; null for the bean itself. */
    @Nullable
    Object replacement();
}
