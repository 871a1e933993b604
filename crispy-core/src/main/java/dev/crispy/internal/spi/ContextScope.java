package dev.crispy.internal.spi;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.world.Limits;
import dev.crispy.internal.call.world.Ownership;
import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.call.world.ThreadBinding;
import dev.crispy.internal.call.world.TransactionSource;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.call.world.WorldResource;
import java.lang.reflect.Method;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The two worlds of an application context: one for its start-up, and one for as long as it lives. */
public final class ContextScope {
    final World whole = World.ofContext();
    private final World startup = World.ofContext();
    private final Map<SpyTarget, CallLog> startupLogs = new HashMap<>();

    /** Takes those of {@link PropertyKeys#OF_EVERY_TEST} that the context sets, and refuses a wrong value. */
    public ContextScope(Map<String, String> properties) {
        for (World world : List.of(whole, startup)) {
            world.takeProperties(Limits.Source.APPLICATION_CONTEXT, key -> Optional.ofNullable(properties.get(key)));
        }
        whole.limits();
    }

    /** Makes the context the owner of the spies and stubs that this thread creates, until the returned action runs. */
    public Runnable beginBean() {
        ThreadBinding thread = ThreadBinding.ofThisThread();
        World outer = thread.creatingContext;
        thread.creatingContext = whole;
        return () -> thread.creatingContext = outer;
    }

    /**
     * Makes the context the owner of the spies and stubs that are created inside this method. It is for a factory
     * bean's {@code getObject}, which Spring may call outside any bean creation.
     */
    public void ownProductsOf(Method factoryMethod) {
        Ownership.assign(factoryMethod, whole);
    }

    /** Runs the action when the context closes, after the application's beans are destroyed. */
    public void onClose(Runnable action) {
        whole.onClose(action);
    }

    /**
     * Tells the context's tests of its transactions.
     *
     * @param current gives this thread's transaction, or null. It runs for every logged call.
     * @param obstacle says why no check about transactions would prove anything in this context, or gives null
     */
    public void reportTransactions(Supplier<@Nullable TransactionHandle> current, Supplier<@Nullable String> obstacle) {
        whole.learnOfTransactionsFrom(new TransactionSource(whole, current, obstacle));
    }

    public boolean hasStarted() {
        return startup.isClosed();
    }

    /** Logs the spy's calls apart from any test, if the context is still starting. */
    public synchronized void recordStartup(SpyHandle spy, SpySettings settings) {
        if (!startup.isClosed()) {
            ReentryGuard.run(() -> {
                spy.target.subscribe(startup, settings.settings);
                spy.target.divertTo(startup);
                startupLogs.put(spy.target, spy.target.recording().log());
            });
        }
    }

    /**
     * Ends the start-up. If the context was started for a test instance, that test also forgets the start-up calls that
     * doubles and other long-lived spies logged in it.
     */
    public synchronized void endStartup() {
        ReentryGuard.run(() -> {
            startupLogs.keySet().forEach(target -> target.divertTo(null));
            startup.close();
            TestWorld test = ThreadBinding.ofThisThread().world();
            if (test != null && test.isAwaitingInstance()) {
                for (WorldResource resource : test.resources()) {
                    if (resource instanceof Recording recording && !recording.isOwn()) {
                        recording.discard();
                    }
                }
            }
        });
    }

    public synchronized List<ReceivedMessage> startupCalls(SpyHandle spy) {
        CallLog log = startupLogs.get(spy.target);
        return log == null ? List.of() : ReentryGuard.call(() -> List.copyOf(log.from(0)));
    }

    public void close() {
        if (!hasStarted()) {
            endStartup();
        }
        ReentryGuard.run(whole::close);
    }
}
