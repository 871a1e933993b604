package dev.crispy.internal.spring.sharing;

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
        if (node.isRoot() && node.getUniqueId().toString().endsWith("[engine:junit-jupiter]")) {
            SharingRun.active()
                    .filter(run -> !run.settings.hasOrderer())
                    .ifPresent(run -> node.orderChildren(new ClassOrder(run.spring())::of));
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

    private static Stream<Class<?>> classesOf(TestPlan plan, String engine) {
        return plan.getRoots().stream()
                .flatMap(root -> plan.getDescendants(root).stream())
                .filter(node -> node.getParentId().orElse("").endsWith("[engine:" + engine + "]"))
                .flatMap(node -> ClassOrder.classOf(node.getSource()).stream());
    }
}
