package dev.crispy.internal.spring.bean;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.TestScope;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.DisposableBean;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.boot.context.event.ApplicationFailedEvent;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.ApplicationListener;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.event.ContextClosedEvent;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.core.PriorityOrdered;
import org.springframework.util.ClassUtils;

/** Follows a context from the creation of its beans, through the end of its start-up, to its shutdown. */
public final class ContextLifecycle
        implements BeanPostProcessor, PriorityOrdered, SmartInitializingSingleton, DisposableBean {
    /**
     * Carries the note about wrapped beans to the failure of a plain Spring context, which publishes no failure event.
     * The context is destroyed on the same thread that then throws.
     */
    private static final ThreadLocal<Throwable> FAILURE_NOTE = new ThreadLocal<>();

    private final ConfigurableApplicationContext context;
    private final BeanSpies spies;
    private final Set<Class<?>> factoryClasses = ConcurrentHashMap.newKeySet();

    public ContextLifecycle(ConfigurableApplicationContext context, BeanSpies spies) {
        this.context = context;
        this.spies = spies;
        spies.factory()
                .setApplicationStartup(new BeanCreationTracker(spies.factory().getApplicationStartup(), spies.scope));
        context.addApplicationListener(new Endings());
    }

    /** Adds to the failure of a start which beans were wrapped, if any were. */
    public static void explain(Throwable failedStart) {
        Throwable note = FAILURE_NOTE.get();
        FAILURE_NOTE.remove();
        if (note != null) {
            failedStart.addSuppressed(note);
        }
    }

    @Override
    public int getOrder() {
        return HIGHEST_PRECEDENCE;
    }

    @Override
    public Object postProcessAfterInitialization(Object bean, String name) {
        if (bean instanceof FactoryBean && factoryClasses.add(bean.getClass())) {
            spies.scope.ownProductsOf(ClassUtils.getMethod(bean.getClass(), "getObject"));
        }
        if (!spies.isEnabled()) {
            return bean;
        }
        spies.transactionManagers.follow(bean);
        spies.dataSources.follow(bean);
        return spies.caches.follow(bean);
    }

    /**
     * Adds the listener that ends the start-up. It is added only now, so that it runs after the application's own
     * listeners.
     */
    @Override
    public void afterSingletonsInstantiated() {
        context.addApplicationListener(event -> {
            if (!spies.scope.hasStarted() && endsStartup(event)) {
                spies.endStartup();
            }
        });
    }

    @Override
    public void destroy() {
        Set<String> wrapped = spies.wrapping.wrappedNames();
        if (!spies.scope.hasStarted() && !wrapped.isEmpty()) {
            CrispyException note = new CrispyException(
                    "Crispy had wrapped these beans, which changes their getClass(): " + String.join(", ", wrapped)
                            + ". If that keeps the context from starting, name them in crispy.in-place.");
            note.setStackTrace(new StackTraceElement[0]);
            LogFactory.getLog("dev.crispy").warn(note.getMessage());
            FAILURE_NOTE.set(note);
        }
        spies.close();
    }

    /** The last event of a start: after the runners and the ready event under Boot, otherwise the refresh. */
    private boolean endsStartup(ApplicationEvent event) {
        return context.containsLocalBean("springApplicationArguments")
                ? event instanceof AvailabilityChangeEvent<?> change
                        && change.getState() == ReadinessState.ACCEPTING_TRAFFIC
                : event instanceof ContextRefreshedEvent;
    }

    /**
     * Explains a failed start, and detaches the spies when the context closes between tests. That shutdown belongs to
     * no test, so the beans run it without stubs.
     */
    private final class Endings implements ApplicationListener<ApplicationEvent>, PriorityOrdered {
        @Override
        public void onApplicationEvent(ApplicationEvent event) {
            if (event instanceof ApplicationFailedEvent failed) {
                explain(failed.getException());
            } else if (event instanceof ContextClosedEvent
                    && event.getSource() == context
                    && spies.scope.hasStarted()
                    && TestScope.current().filter(TestScope::isRunningTest).isEmpty()) {
                spies.attacher.close();
            }
        }

        @Override
        public boolean supportsAsyncExecution() {
            return false;
        }

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }
    }
}
