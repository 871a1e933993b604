package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spi.Weaving;
import dev.crispy.internal.spring.search.SpringTests;
import java.util.stream.Stream;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestDescriptor;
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

    @Override
    public void launcherSessionOpened(LauncherSession session) {
        SharingRun.open();
    }

    @Override
    public void launcherDiscoveryStarted(LauncherDiscoveryRequest request) {
        SharingRun.current().ifPresent(run -> run.configure(request.getConfigurationParameters()::get));
    }

    /** Leaves out nothing. It is the one hook that may reorder an engine's classes. */
    @Override
    public FilterResult apply(TestDescriptor node) {
        if (node.isRoot() && node.getUniqueId().getLastSegment().getValue().equals("junit-jupiter")) {
            SharingRun.active().ifPresent(run -> prepare(node, run));
        }
        return FilterResult.included(null);
    }

    @Override
    public void testPlanExecutionStarted(TestPlan plan) {
        SharingRun.current().ifPresent(run -> {
            run.configure(plan.getConfigurationParameters()::get);
            run.expect(classesOf(plan, "junit-jupiter"), classesOf(plan, "junit-vintage"));
        });
    }

    @Override
    public void launcherSessionClosed(LauncherSession session) {
        SharingRun.close();
    }

    /** With a second class, a loan is likely. The agent costs less the earlier it starts, and Spring starts one for Mockito anyway. */
    private static void prepare(TestDescriptor engine, SharingRun run) {
        long springClasses = engine.getChildren().stream()
                .flatMap(node -> ClassOrder.classOf(node.getSource()).stream())
                .filter(SpringTests::usesSpringExtension)
                .limit(2)
                .count();
        if (springClasses == 2) {
            Weaving.expectLoans();
            if (!run.settings.hasOrderer()) {
                engine.orderChildren(new ClassOrder(run.spring())::of);
            }
        }
    }

    private static Stream<Class<?>> classesOf(TestPlan plan, String engine) {
        return plan.getRoots().stream()
                .flatMap(root -> plan.getDescendants(root).stream())
                .filter(node -> node.getParentId().orElse("").endsWith("[engine:" + engine + "]"))
                .flatMap(node -> ClassOrder.classOf(node.getSource()).stream());
    }
}
