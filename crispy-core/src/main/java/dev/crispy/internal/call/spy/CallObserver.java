package dev.crispy.internal.call.spy;

import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.world.World;

/** Hears each call as it is made; an expectation. */
public interface CallObserver {
    World owner();

    void observe(Call call);

    /** Marks the calls that it has heard and answers for. */
    void markCovered();
}
