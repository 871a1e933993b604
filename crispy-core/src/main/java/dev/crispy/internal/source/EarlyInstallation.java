package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.agent.Agent;
import dev.crispy.internal.guard.ReentryGuard;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Gets weaving ready on a thread of its own, for a caller that is sure to weave later. Attaching mostly waits for another
 * process. And the JVM drops all its compiled code when an attached agent first changes a class, and whenever one changes
 * {@code Object}. That costs less early than late.
 */
public final class EarlyInstallation extends Thread {

    /** A borrowed object prints its mock's name, so for loans {@code Object} is woven too. */
    public enum Goal {
        SPIES,
        LOANS
    }

    private static final Set<Goal> BEGUN = ConcurrentHashMap.newKeySet();

    private final Goal goal;

    private EarlyInstallation(Goal goal) {
        super("crispy-agent");
        setDaemon(true);
        this.goal = goal;
    }

    public static void begin(Goal goal) {
        if (BEGUN.add(goal)) {
            new EarlyInstallation(goal).start();
        }
    }

    @Override
    public void run() {
        ReentryGuard.run(() -> {
            try {
                if (Agent.tryAhead()) {
                    WovenCallDispatcher.install();
                    if (goal == Goal.LOANS) {
                        WatchedObjects.prepareToString();
                    }
                }
            } catch (CrispyException reportedByTheSpy) {
                // Whoever weaves takes the same steps.
            }
        });
    }
}
