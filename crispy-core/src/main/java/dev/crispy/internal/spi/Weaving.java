package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.jvm.agent.Agent;
import dev.crispy.internal.source.CallRedirects;
import dev.crispy.internal.source.EarlyInstallation;
import dev.crispy.internal.source.WatchedObjects;
import java.util.Collection;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gets classes ready to be spied on in place. */
public final class Weaving {
    private Weaving() {}

    public static boolean isPossibleFor(Class<?> type) {
        return WatchedObjects.canWeave(type);
    }

    /** Whether there is an agent, or one could be attached. It attaches none. */
    public static boolean isAgentWithinReach() {
        return Agent.isWithinReach();
    }

    /** The JVM option that starts the agent. */
    public static String agentFlag() {
        return Agent.flag();
    }

    /** Starts the agent in the background, for a caller that is sure to weave later. */
    public static void expect() {
        ReentryGuard.run(EarlyInstallation::begin);
    }

    /** As {@link #expect}, for a caller that will turn existing objects into mocks. */
    public static void expectLoans() {
        ReentryGuard.run(EarlyInstallation::beginForLoans);
    }

    /**
     * Shows the listener the arguments of each call to the object, on any thread, until the returned action runs. The
     * calls themselves do not change. Refused if the object's class cannot be woven, or someone is listening already.
     */
    public static Runnable observe(Object object, Consumer<@Nullable Object[]> listener) {
        ReentryGuard.run(() -> CallRedirects.begin(object, (receiver, method, arguments) -> {
            listener.accept(arguments);
            return null;
        }));
        return () -> ReentryGuard.run(() -> CallRedirects.end(object));
    }

    /** Takes one pause of the JVM for all, where weaving them one by one would take one each. */
    public static void weaveAll(Collection<Class<?>> types) {
        ReentryGuard.run(() -> WatchedObjects.prepareAll(types));
    }
}
