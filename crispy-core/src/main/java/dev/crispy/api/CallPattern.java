package dev.crispy.api;

/**
 * An example of a call, such as {@code g -> g.charge("card-7", 4200)}.
 *
 * @param <T> the type of the target
 */
@FunctionalInterface
public interface CallPattern<T> {
    /**
     * Makes one call, or one chain of calls.
     *
     * @param target a stand-in that only notes the call
     * @throws Throwable so that the lambda need not catch what the method declares
     */
    void on(T target) throws Throwable;
}
