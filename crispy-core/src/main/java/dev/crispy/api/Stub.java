package dev.crispy.api;

import org.jspecify.annotations.Nullable;

/**
 * A stub that is in force.
 *
 * @param <R> the type of the result
 */
public interface Stub<R extends @Nullable Object> {
    /**
     * Continues the sequence of answers.
     *
     * @return the way to give the answer for the next call
     */
    Stubbing<R> then();

    /**
     * Continues with the next subscription to the same {@code Mono} or {@code Flux}. Reactor's {@code retryWhen} and
     * Spring's {@code @Retryable} subscribe again without calling again, so {@link #then()} would never be reached.
     *
     * <pre>
     * spy(rates).on("of").failsWith(timeout).thenOnRetry().emits("1.1");
     * </pre>
     *
     * @return the way to give the answer for that subscription. The last one repeats, and each call starts afresh.
     */
    default Stubbing<R> thenOnRetry() {
        throw new CrispyException("Cannot answer a retry: Crispy did not make this stub. Override thenOnRetry().");
    }

    /**
     * Lets this stub stay unused in strict mode.
     *
     * @return this stub
     */
    default Stub<R> lenient() {
        throw new CrispyException("Cannot make the stub lenient: Crispy did not make it. Override lenient().");
    }

    /**
     * Runs a block and then removes this stub, even if the block throws.
     *
     * @param block the code that should see the stub
     */
    void during(Runnable block);

    /** Removes this stub, so that older stubs or the real method answer again. */
    void remove();
}
