package dev.crispy.internal.spring.bean;

import dev.crispy.internal.log.Call;
import dev.crispy.internal.log.CallLog;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.SpyTarget;
import dev.crispy.internal.world.Limits;
import dev.crispy.internal.world.Owners;
import dev.crispy.internal.world.World;
import java.lang.ref.WeakReference;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.springframework.boot.availability.AvailabilityChangeEvent;
import org.springframework.boot.availability.ReadinessState;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationEvent;
import org.springframework.context.event.ContextRefreshedEvent;

/** The two worlds of an application context: one for its start-up, and one for as long as it lives. */
final class ContextLifetime {
    /** The context that last began a bean on this thread. The stack tells whether it is still at it. */
    private static final ThreadLocal<WeakReference<World>> CREATING = new ThreadLocal<>();

    static {
        Owners.add(frame -> {
            boolean isCreating = frame.getClassName().startsWith("org.springframework.beans.factory.support.")
                    && (frame.getMethodName().equals("doCreateBean")
                            || frame.getMethodName().equals("doGetObjectFromFactoryBean"));
            World world = isCreating && CREATING.get() != null ? CREATING.get().get() : null;
            return world == null || world.isClosed() ? null : world;
        });
    }

    private final World whole = World.ofContext();
    private final WeakReference<World> reference = new WeakReference<>(whole);
    private final World startup = World.ofContext();
    private final Map<SpyTarget, CallLog> startupLogs = new HashMap<>();

    ContextLifetime(Limits limits) {
        whole.limitBy(limits);
        startup.limitBy(limits);
    }

    /** The last event of a start: after the runners and the ready event under Boot, otherwise the refresh. */
    static boolean endsStartup(ApplicationEvent event, ApplicationContext context) {
        return context.containsLocalBean("springApplicationArguments")
                ? event instanceof AvailabilityChangeEvent<?> change
                        && change.getState() == ReadinessState.ACCEPTING_TRAFFIC
                : event instanceof ContextRefreshedEvent;
    }

    World world() {
        return whole;
    }

    boolean hasStarted() {
        return startup.isClosed();
    }

    void beginsBean() {
        CREATING.set(reference);
    }

    /** Logs the target's calls apart from any test, if the context is still starting. */
    synchronized void record(SpyTarget target, Settings settings) {
        if (!startup.isClosed()) {
            target.subscribe(startup, settings);
            target.divertTo(startup);
            startupLogs.put(target, target.recording().log());
        }
    }

    synchronized void endStartup() {
        startupLogs.keySet().forEach(target -> target.divertTo(null));
        startup.close();
    }

    synchronized List<Call> startupCalls(SpyTarget target) {
        CallLog log = startupLogs.get(target);
        return log == null ? List.of() : log.from(0);
    }

    void close() {
        endStartup();
        whole.close();
    }
}
