package dev.crispy.internal.source;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.jvm.agent.Agent;
import java.util.Properties;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * Starts the agent on a background thread, for a caller that is sure to weave later. Attaching mostly waits for another
 * process, so it overlaps well with other work. Also, the JVM discards all compiled code when an attached agent first
 * changes a class, which costs less early in a run.
 */
public final class EarlyInstallation extends Thread {

    private static final AtomicBoolean HAS_BEGUN = new AtomicBoolean();
    private static final AtomicBoolean HAS_BEGUN_FOR_LOANS = new AtomicBoolean();

    private final Runnable weaving;

    private EarlyInstallation(Runnable weaving) {
        super("crispy-agent");
        setDaemon(true);
        this.weaving = weaving;
    }

    public static void begin() {
        if (!HAS_BEGUN.getAndSet(true)) {
            new EarlyInstallation(() -> {}).start();
        }
    }

    /**
     * Also weaves two classes of the JDK, since changing them discards compiled code too. {@code Object.toString} must
     * give a borrowed object's mock name, and {@code Properties} shows which system properties a starting context reads.
     */
    public static void beginForLoans() {
        if (!HAS_BEGUN_FOR_LOANS.getAndSet(true)) {
            new EarlyInstallation(() -> {
                        WatchedObjects.prepareToString();
                        WatchedObjects.prepare(Properties.class);
                    })
                    .start();
        }
    }

    @Override
    public void run() {
        ReentryGuard.run(() -> {
            try {
                if (Agent.tryAhead()) {
                    WovenCallDispatcher.install();
                    weaving.run();
                }
            } catch (RuntimeException | LinkageError reportedByTheSpy) {
                // The thread that weaves takes the same steps, and reports the failure.
            }
        });
    }
}
