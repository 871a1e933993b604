package dev.crispy.internal.spring.sharing.inspect;

import java.util.Arrays;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.Lifecycle;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextStartedEvent;
import org.springframework.util.ClassUtils;

/**
 * Tells {@link DependentBeans} when Spring 7 pauses an idle context and when it resumes it, so that stopping and
 * restarting a bean does not count as changing it.
 */
public final class PauseTracker implements SmartLifecycle {
    static final String NAME = "crispyPauseTracker";
    private static final String RESUMED = "org.springframework.context.event.ContextRestartedEvent";

    private final DependentBeans holders;
    private volatile boolean isRunning = true;

    private PauseTracker(DependentBeans holders) {
        this.holders = holders;
    }

    /** Call it after the start, so that the application's own listeners hear of a restart first. */
    public static void addTo(ConfigurableApplicationContext context, DependentBeans holders) {
        ConfigurableListableBeanFactory factory = context.getBeanFactory();
        String[] stoppable = factory.getBeanNamesForType(Lifecycle.class, false, false);
        if (stoppable.length > 0 && ClassUtils.isPresent(RESUMED, SmartLifecycle.class.getClassLoader())) {
            factory.registerSingleton(NAME, new PauseTracker(holders));
            // Spring stops a bean's dependents before it.
            Arrays.stream(stoppable).forEach(name -> factory.registerDependentBean(name, NAME));
            context.addApplicationListener(event -> {
                if (event.getSource() == context && event instanceof ContextStartedEvent) {
                    holders.resume();
                }
            });
        }
    }

    @Override
    public void start() {
        isRunning = true;
    }

    @Override
    public void stop() {
        isRunning = false;
        holders.pause();
    }

    @Override
    public boolean isRunning() {
        return isRunning;
    }
}
