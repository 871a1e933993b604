package dev.crispy.internal.query;

import dev.crispy.internal.base.value.Warnings;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.call.world.WorldResource;
import dev.crispy.internal.jvm.type.Callers;
import java.lang.StackWalker.StackFrame;
import org.jspecify.annotations.Nullable;

/** A selection that has been neither checked nor stubbed so far. It does nothing, which is rarely what its author meant. */
final class UnusedSelection implements WorldResource {
    private final @Nullable StackFrame line = Callers.ofApi();
    private final CallChain chain;
    private final World world;

    UnusedSelection(CallChain chain) {
        this.chain = chain;
        this.world = chain.root().recording().world();
        world.keep(this);
    }

    void use() {
        world.forget(this);
    }

    @Override
    public void verify() {
        use();
        Warnings.log(
                "The selection " + chain.last().describe(chain.root().nameUnder(Settings.DEFAULT)) + " at "
                        + Callers.describe(line)
                        + " was never used, so it checks nothing. End it with verify(), expect(...) or an answer such as returns(...).");
    }

    @Override
    public void undo() {}
}
