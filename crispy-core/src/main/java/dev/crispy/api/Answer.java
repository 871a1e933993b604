package dev.crispy.api;

import org.jspecify.annotations.Nullable;

/**
 * Code that runs in place of a stubbed method.
 *
 * @param <R> the type of the result
 */
@FunctionalInterface
public interface Answer<R extends @Nullable Object> {
    /**
     * Answers one call.
     *
     * @param invocation the call
     * @return its result; ignored for a {@code void} method
     * @throws Throwable to make the method throw
     */
    @Nullable
    R answer(Invocation<R> invocation) throws Throwable;
}
