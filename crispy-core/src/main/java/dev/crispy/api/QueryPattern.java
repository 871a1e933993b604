package dev.crispy.api;

import org.jspecify.annotations.Nullable;

/**
 * An example of a call that has a result, such as {@code p -> p.priceOf("tea")}.
 *
 * @param <T> the type of the target
 * @param <R> the type of the result
 */
@FunctionalInterface
public interface QueryPattern<T, R extends @Nullable Object> {
    /**
     * Makes one call, or one chain of calls.
     *
     * @param target a stand-in that only notes the call
     * @return that call's result, which only tells the compiler its type
     * @throws Throwable so that the lambda need not catch what the method declares
     */
    R on(T target) throws Throwable;
}
