package dev.crispy.internal.spring.hook;

import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spring.choice.search.SpringTests;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;

/** Opens the world of a Spring test class as it starts, before any instance is made. Spring's own listeners hear of it later. */
public final class SpringTestClassListener implements TestExecutionListener {
    @Override
    public void executionStarted(TestIdentifier node) {
        if (node.getSource().orElse(null) instanceof ClassSource source
                && node.getUniqueId().contains("[engine:junit-jupiter]")
                && SpringTests.usesSpringExtension(source.getJavaClass())) {
            TestScope.openClass(node.getUniqueId(), node.getParentId().orElse(""), source.getJavaClass());
        }
    }
}
