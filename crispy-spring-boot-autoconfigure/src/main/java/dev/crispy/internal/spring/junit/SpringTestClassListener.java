package dev.crispy.internal.spring.junit;

import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.internal.spring.search.SpringTests;
import dev.crispy.internal.spring.sharing.ContextSharingExtension;
import dev.crispy.internal.spring.sharing.SharingSettings;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.TestPlan;

/** Opens the world of a Spring test class as it starts, before any instance is made. Spring's own listeners hear of it later. */
public final class SpringTestClassListener implements TestExecutionListener {
    @Override
    public void testPlanExecutionStarted(TestPlan plan) {
        SharingSettings.whyInVain(plan.getConfigurationParameters()::get)
                .ifPresent(reason -> CrispyProperties.warn(SharingSettings.PROPERTY + " has no effect: " + reason));
        if (SharingSettings.of(plan.getConfigurationParameters()::get).isOn()) {
            ContextSharingExtension.noteOtherEngines(plan.getRoots().stream()
                    .filter(root -> root.getUniqueId().equals("[engine:junit-vintage]"))
                    .flatMap(root -> plan.getChildren(root).stream())
                    .flatMap(node -> node.getSource().stream())
                    .<Class<?>>mapMulti((source, classes) -> {
                        if (source instanceof ClassSource ofClass) {
                            classes.accept(ofClass.getJavaClass());
                        }
                    }));
        }
    }

    @Override
    public void executionStarted(TestIdentifier node) {
        if (node.getSource().orElse(null) instanceof ClassSource source
                && node.getUniqueId().contains("[engine:junit-jupiter]")
                && SpringTests.usesSpringExtension(source.getJavaClass())) {
            TestScope.openClass(node.getUniqueId(), node.getParentId().orElse(""), source.getJavaClass());
        }
    }
}
