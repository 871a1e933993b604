package dev.crispy.internal.call.match;

import dev.crispy.internal.call.log.Call;
import org.jspecify.annotations.Nullable;

/** Narrows a selection by where its calls ran. Its {@code toString} follows the call in a message, as in "within the trace". */
public interface Restriction {
    /** Throws if that cannot be told truthfully. */
    boolean holdsFor(Call call);

    /** Says why it does not hold for the call. */
    String explain(Call call);

    /** Why a stub cannot have it, with the way out; null if it is known when a call begins. */
    @Nullable
    String obstacleToStubbing();

    /** Whether it can hold for a call that has yet to be made. */
    default boolean admitsLaterCalls() {
        return true;
    }
}
