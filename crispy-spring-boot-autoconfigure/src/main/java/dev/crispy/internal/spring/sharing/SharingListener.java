package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spi.Weaving;
import java.util.stream.Stream;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
import org.junit.platform.engine.UniqueId;
import org.junit.platform.launcher.LauncherDiscoveryListener;
import org.junit.platform.launcher.LauncherDiscoveryRequest;
import org.junit.platform.launcher.LauncherSession;
import org.junit.platform.launcher.LauncherSessionListener;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestPlan;

/** Tells the {@link SharingRun} what the launcher does. The launcher makes one of these for each role. */
public final class SharingListener
        implements LauncherSessionListener, LauncherDiscoveryListener, PostDiscoveryFilter, TestExecutionListener {
    private static final String JUPITER = "junit-jupiter";

    @Override
    public void launcherSessionOpened(LauncherSession session) {
        SharingRun.open();
    }

    @Override
    public void launcherDiscoveryStarted(LauncherDiscoveryRequest request) {
        SharingRun.current().ifPresent(run -> run.configure(request.getConfigurationParameters()::get));
    }

    /** Reorders the test classes, and excludes none. A filter is the only hook that can reorder an engine's classes. */
    @Override
    public FilterResult apply(TestDescriptor node) {
        if (node.isRoot() && isEngine(node.getUniqueId(), JUPITER)) {
            SharingRun.active().ifPresent(run -> prepare(node, run));
        }
        return FilterResult.included(null);
    }

    @Override
    public void testPlanExecutionStarted(TestPlan plan) {
        SharingRun.current().ifPresent(run -> {
            run.configure(plan.getConfigurationParameters()::get);
            run.expect(classesOf(plan, JUPITER), classesOf(plan, "junit-vintage"));
        });
    }

    @Override
    public void launcherSessionClosed(LauncherSession session) {
        SharingRun.close();
    }

    /**
     * Starts the agent and orders the classes, if there are at least two Spring test classes. It does not wait to find
     * an override: the agent costs less the earlier it starts, and Mockito would start one anyway.
     */
    private static void prepare(TestDescriptor engine, SharingRun run) {
        Stream<Class<?>> springClasses =
                engine.getChildren().stream().flatMap(node -> ClassOrder.springClassOf(node).stream());
        if (springClasses.limit(2).count() == 2) {
            Weaving.expectLoans();
            if (!run.settings.hasOrderer()) {
                engine.orderChildren(new ClassOrder(run.spring())::of);
            }
        }
    }

    private static Stream<Class<?>> classesOf(TestPlan plan, String engine) {
        return plan.getRoots().stream()
                .flatMap(root -> plan.getDescendants(root).stream())
                .filter(node -> node.getParentIdObject()
                        .filter(parent -> isEngine(parent, engine))
                        .isPresent())
                .flatMap(node -> ClassOrder.classOf(node.getSource()).stream());
    }

    private static boolean isEngine(UniqueId id, String engine) {
        return id.getLastSegment().getType().equals("engine")
                && id.getLastSegment().getValue().equals(engine);
    }
}
