package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.agent.Agent;
import dev.crispy.internal.guard.ReentryGuard;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Gets weaving ready on a thread of its own, for a caller that is sure to weave later. Attaching mostly waits for another
 * process. And the first class that an attached agent changes makes the JVM drop all its compiled code, which costs less
 * early than late.
 */
public final class EarlyInstallation extends Thread {

    private static final AtomicBoolean HAS_BEGUN = new AtomicBoolean();

    private EarlyInstallation() {
        super("crispy-agent");
        setDaemon(true);
    }

    public static void begin() {
        if (!HAS_BEGUN.getAndSet(true)) {
            new EarlyInstallation().start();
        }
    }

    @Override
    public void run() {
        ReentryGuard.run(() -> {
            try {
                if (Agent.tryAhead()) {
                    WovenCallDispatcher.install();
                }
            } catch (CrispyException reportedByTheSpy) {
                // Whoever weaves takes the same steps.
            }
        });
    }
}
