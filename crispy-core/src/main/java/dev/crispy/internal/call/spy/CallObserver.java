package dev.crispy.internal.call.spy;

import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.world.World;

/** Is told of each call as it is made. Expectations implement this. */
public interface CallObserver {
    World owner();

    void observe(Call call);

    /** Marks the calls that it has matched as covered, for {@code verifyNoOtherCalls}. */
    void markCovered();
}
