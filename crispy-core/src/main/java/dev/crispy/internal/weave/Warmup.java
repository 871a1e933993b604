package dev.crispy.internal.weave;

import dev.crispy.internal.world.Worlds;
import java.util.List;

/** Loads the weaving code on another core while the first spy waits for the agent, which takes a second process. */
final class Warmup extends Thread {
    private Warmup() {
        super("crispy-warmup");
        setDaemon(true);
    }

    static void begin() {
        new Warmup().start();
    }

    @Override
    public void run() {
        try {
            PrivateAccess.key();
            Bridges.copyOf(Bridge.class);
            WovenClass sample = WovenClass.of(Premain.class);
            sample.wanted.add(MemberKind.STATIC_METHODS);
            Transformer.rewrite(
                    ClassFiles.own(Premain.class), sample, List.of(), new ParameterNames(Premain.class), false);
            Worlds.allLogs();
        } catch (ReflectiveOperationException reportedByTheSpy) {
            // The spy's own thread takes the same steps.
        }
    }
}
