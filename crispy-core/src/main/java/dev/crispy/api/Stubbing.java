package dev.crispy.api;

import org.jspecify.annotations.Nullable;

/**
 * The answers that a stub can give. The newest matching stub wins, and a stubbed call is logged. An answer that suits
 * none of the selected methods is refused at once.
 *
 * @param <R> the type of the result
 */
public interface Stubbing<R extends @Nullable Object> {
    /**
     * Returns a value. Whole numbers widen without loss.
     *
     * @param value the result
     * @return the stub
     */
    Stub<R> returns(@Nullable R value);

    /**
     * Returns one value a call. The last answer repeats.
     *
     * @param values at least one result
     * @return the stub
     */
    Stub<R> returnsEach(Iterable<? extends R> values);

    /**
     * Throws.
     *
     * @param thrown an unchecked exception, or one that the method declares
     * @return the stub
     */
    Stub<R> raises(Throwable thrown);

    /**
     * Returns a {@code Mono}, a {@code Flux} or a future that gives these values and completes.
     *
     * @param values any number for a {@code Flux}; otherwise one, or none for an empty result
     * @return the stub
     */
    default Stub<R> emits(@Nullable Object @Nullable ... values) {
        throw new CrispyException("Cannot emit values: Crispy did not make this selection. Override emits.");
    }

    /**
     * Returns a {@code Mono}, a {@code Flux} or a future that fails. The call itself does not throw.
     *
     * @param error any exception, checked or not
     * @return the stub
     */
    default Stub<R> failsWith(Throwable error) {
        throw new CrispyException("Cannot fail a result: Crispy did not make this selection. Override failsWith.");
    }

    /**
     * Computes the result. Crispy holds no lock while the answer runs, and a {@code synchronized} method gives up its own;
     * {@code callOriginal} takes it again. Only a static one, or one of the JDK, keeps it.
     *
     * @param answer runs in place of the method
     * @return the stub
     */
    Stub<R> answers(Answer<R> answer);

    /**
     * As {@link #answers}, for code that gives no result. The method then returns the {@linkplain #doesNothing() empty value}.
     *
     * @param answer runs in place of the method
     * @return the stub
     */
    default Stub<R> runs(VoidAnswer<R> answer) {
        throw new CrispyException("Cannot run an answer: Crispy did not make this selection. Override runs.");
    }

    /**
     * Calls the {@linkplain ReceivedMessage#block() block}. The method returns the block's result if it can, and
     * otherwise the empty value.
     *
     * @param arguments what to pass to the block
     * @return the stub
     */
    Stub<R> yields(@Nullable Object @Nullable ... arguments);

    /**
     * Calls the {@linkplain ReceivedMessage#block() block} once for each value, and returns the empty value.
     *
     * @param values one argument each; for a block with several parameters, a list or array each
     * @return the stub
     */
    Stub<R> yieldsEach(Iterable<?> values);

    /**
     * Runs the real method, overruling older stubs.
     *
     * @return the stub
     */
    Stub<R> callsOriginal();

    /**
     * Calls the fake's method of the same name and parameters. The fake need not implement the target's type.
     *
     * @param fake any object
     * @return the stub
     */
    default Stub<R> delegatesTo(Object fake) {
        throw new CrispyException(
                "Cannot delegate to a fake: Crispy did not make this selection. Override delegatesTo.");
    }

    /**
     * Returns the empty value: zero, {@code false}, an empty container, a completed future or {@code null}.
     *
     * @return the stub
     */
    Stub<R> doesNothing();
}
