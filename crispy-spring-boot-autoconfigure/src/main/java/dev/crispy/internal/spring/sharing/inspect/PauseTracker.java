package dev.crispy.internal.spring.sharing.inspect;

import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextStartedEvent;
import org.springframework.util.ClassUtils;

/**
 * Tells {@link DependentBeans} when Spring 7 pauses an idle context and when it resumes it, so that stopping and
 * restarting a bean does not count as changing it.
 */
public final class PauseTracker implements SmartLifecycle {
    private static final String NAME = "crispyPauseTracker";
    private static final String RESUMED = "org.springframework.context.event.ContextRestartedEvent";

    private volatile Runnable onPause = () -> {};
    private volatile boolean isRunning;

    private PauseTracker() {}

    /** Call it before the application's beans are defined: within a phase, Spring stops beans in that order. */
    public static void register(DefaultListableBeanFactory factory) {
        if (ClassUtils.isPresent(RESUMED, SmartLifecycle.class.getClassLoader())) {
            RootBeanDefinition definition = new RootBeanDefinition(PauseTracker.class, PauseTracker::new);
            definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
            factory.registerBeanDefinition(NAME, definition);
        }
    }

    /** Call it after the start, so that the application's own listeners hear of a restart first. */
    public static void connect(ConfigurableApplicationContext context, DependentBeans holders) {
        if (context.getBeanFactory().getSingleton(NAME) instanceof PauseTracker tracker) {
            tracker.onPause = holders::pause;
            context.addApplicationListener(event -> {
                if (event.getSource() == context
                        && (event instanceof ContextStartedEvent
                                || event.getClass().getName().equals(RESUMED))) {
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
        onPause.run();
    }

    @Override
    public boolean isRunning() {
        return isRunning;
    }
}
