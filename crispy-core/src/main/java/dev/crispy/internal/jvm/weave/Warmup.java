package dev.crispy.internal.jvm.weave;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.jvm.agent.BootstrapClasses;
import dev.crispy.internal.jvm.agent.Retransformer;
import java.util.List;
import java.util.Map;

/**
 * Loads the weaving code on another thread while the first spy waits for the agent. Attaching the agent starts a second
 * process, so that time would otherwise be idle.
 */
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
            BootstrapClasses.copyOf(Bridge.class, Map.of());
            WovenClass sample = WovenClass.of(Warmup.class);
            sample.wanted.add(MemberKind.STATIC_METHODS);
            Retransformer.rehearse(new AdviceRewriter.Advice(sample, List.of()), Warmup.class);
        } catch (ReflectiveOperationException | CrispyException reportedByTheSpy) {
            // The spying thread takes the same steps, and reports the failure.
        }
    }
}
