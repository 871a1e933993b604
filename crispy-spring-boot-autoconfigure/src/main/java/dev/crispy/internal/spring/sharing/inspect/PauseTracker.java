package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spring.bean.reach.Proxies;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.Lifecycle;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.event.ContextStartedEvent;
import org.springframework.util.ClassUtils;

/**
 * Follows Spring 7 as it pauses an idle context and resumes it. Stopping and restarting a bean does not count as changing
 * it, but a bean that has not come back to life must not be lent.
 */
public final class PauseTracker implements SmartLifecycle {
    static final String NAME = "crispyPauseTracker";
    private static final String RESUMED = "org.springframework.context.event.ContextRestartedEvent";

    private final ConfigurableListableBeanFactory factory;
    private final DependentBeans holders;
    private final List<String> stoppable;
    private final Set<String> aliveBeforeAPause = new ConcurrentSkipListSet<>();
    private volatile boolean isRunning = true;

    /** Call it after the start, so that the application's own listeners hear of a restart first. */
    public PauseTracker(ConfigurableApplicationContext context, DependentBeans holders) {
        this.factory = context.getBeanFactory();
        this.holders = holders;
        this.stoppable = List.of(factory.getBeanNamesForType(Lifecycle.class, false, false));
        if (!stoppable.isEmpty() && ClassUtils.isPresent(RESUMED, SmartLifecycle.class.getClassLoader())) {
            factory.registerSingleton(NAME, this);
            // Spring stops a bean's dependents before it.
            stoppable.forEach(name -> factory.registerDependentBean(name, NAME));
            context.addApplicationListener(event -> {
                if (event.getSource() == context && event instanceof ContextStartedEvent) {
                    holders.resume();
                }
            });
        }
    }

    /** The beans that a pause has stopped for good. While the context is paused, that is not known yet. */
    public Stream<String> deadBeans() {
        return aliveBeforeAPause.stream().filter(name -> isRunning && !isAlive(name));
    }

    @Override
    public void start() {
        isRunning = true;
    }

    @Override
    public void stop() {
        isRunning = false;
        stoppable.stream().filter(this::isAlive).forEach(aliveBeforeAPause::add);
        holders.pause();
    }

    @Override
    public boolean isRunning() {
        return isRunning;
    }

    /** True if the bean is running, and has no pool that is shut down. A mock is not asked, since it would note the call. */
    private boolean isAlive(String name) {
        return factory.getSingleton(name) instanceof Lifecycle bean
                && !MockitoMocks.isMock(Proxies.implementationOf(bean))
                && ReentryGuard.call(bean::isRunning)
                && holders.partsOf(Set.of(name)).stream().noneMatch(PauseTracker::isShutDown);
    }

    private static boolean isShutDown(@Nullable Object part) {
        if (!(part instanceof Executor) || MockitoMocks.isMock(part)) {
            return false;
        }
        // Spring's executors have the JDK's in a field.
        return Stream.concat(Stream.of(part), Fields.valuesOf(part).stream())
                .anyMatch(each -> each instanceof ExecutorService pool && pool.isShutdown());
    }
}
