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
     * Runs a block and then removes this stub, even if the block throws.
     *
     * @param block the code that should see the stub
     */
    void during(Runnable block);

    /** Removes this stub, so that older stubs or the real method answer again. */
    void remove();
}
