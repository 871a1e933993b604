package dev.crispy.internal.spring.junit;

import dev.crispy.internal.spi.TestScope;
import java.util.List;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.commons.support.AnnotationSupport;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/** Opens the world of a Spring test class as it starts, before any instance is made. Spring's own listeners hear of it later. */
public final class SpringTestClassListener implements TestExecutionListener {
    @Override
    public void executionStarted(TestIdentifier node) {
        if (node.getSource().orElse(null) instanceof ClassSource source
                && node.getUniqueId().contains("[engine:junit-jupiter]")
                && isSpringTest(source.getJavaClass())) {
            TestScope.openClass(node.getUniqueId(), node.getParentId().orElse(""), source.getJavaClass());
        }
    }

    public static boolean isSpringTest(Class<?> type) {
        return AnnotationSupport.findRepeatableAnnotations(type, ExtendWith.class).stream()
                .anyMatch(extensions -> List.of(extensions.value()).contains(SpringExtension.class));
    }
}
