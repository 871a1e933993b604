package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.jvm.agent.Agent;
import dev.crispy.internal.jvm.weave.Weaver;
import dev.crispy.internal.source.EarlyInstallation;
import dev.crispy.internal.source.WatchedObjects;
import java.util.Collection;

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

    /** Starts the agent in the background, for a caller that is sure to weave later. */
    public static void expect() {
        ReentryGuard.run(EarlyInstallation::begin);
    }

    /** As {@link #expect}, for a caller that will make mocks of objects. */
    public static void expectLoans() {
        ReentryGuard.run(EarlyInstallation::beginForLoans);
    }

    /** For a caller that is likely to spy on the mocks that Mockito has yet to make. */
    public static void expectMockitosMocks() {
        Weaver.followMockito();
    }

    /** Takes one pause of the JVM for all, where weaving them one by one would take one each. */
    public static void weaveAll(Collection<Class<?>> types) {
        ReentryGuard.run(() -> WatchedObjects.prepareAll(types));
    }

    /** As {@link #weaveAll}, in the background. */
    public static void weaveAhead(Collection<Class<?>> types) {
        ReentryGuard.run(() -> EarlyInstallation.weave(types));
    }
}
