package dev.crispy.api;

import org.jspecify.annotations.Nullable;

/**
 * Code that runs in place of a stubbed method, and gives no result.
 *
 * @param <R> the type of the method's result
 */
@FunctionalInterface
public interface VoidAnswer<R extends @Nullable Object> {
    /**
     * Handles one call.
     *
     * @param invocation the call
     * @throws Throwable to make the method throw
     */
    void run(Invocation<R> invocation) throws Throwable;
}
