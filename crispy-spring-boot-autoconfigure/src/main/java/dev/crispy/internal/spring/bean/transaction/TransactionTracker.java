package dev.crispy.internal.spring.bean.transaction;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spi.TransactionHandle;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/**
 * Follows the transactions of each thread, as a listener of every transaction manager. It is an enum so that a manager stays
 * serializable. While no test has a spy, it does nothing.
 */
enum TransactionTracker implements TransactionExecutionListener {
    INSTANCE;

    private static final TransactionHandle UNOBSERVED = TransactionHandle.unobserved(
            "it ran in a transaction that Crispy did not see begin. Make the spy before the transaction begins, and make the transaction manager a bean.");

    private static final ThreadLocal<@Nullable ManagedTransaction> INNERMOST = new ThreadLocal<>();

    /** Adds the listener to the manager, if that is a real one which takes listeners. */
    static void follow(Object bean) {
        if (bean instanceof AbstractPlatformTransactionManager manager
                && !MockitoMocks.isMock(manager)
                && !follows(manager)) {
            ReentryGuard.run(() -> addTo(manager));
        }
    }

    static boolean follows(Object bean) {
        return bean instanceof AbstractPlatformTransactionManager manager
                && !MockitoMocks.isMock(manager)
                && ReentryGuard.call(
                        () -> manager.getTransactionExecutionListeners().contains(INSTANCE));
    }

    /** Spring's own flag stays set while the callbacks after a commit run, so it only shows the transactions that were missed. */
    static @Nullable TransactionHandle current() {
        ManagedTransaction transaction = innermost();
        if (transaction != null && !transaction.physical.isSuspended) {
            return transaction.physical.hasEnded ? null : transaction.handle;
        }
        return TransactionSynchronizationManager.isActualTransactionActive() ? UNOBSERVED : null;
    }

    /** It skips those that Spring has completed without telling its listeners. */
    static @Nullable ManagedTransaction innermost() {
        ManagedTransaction transaction = INNERMOST.get();
        while (transaction != null && transaction.execution.isCompleted()) {
            transaction = transaction.outer;
            INNERMOST.set(transaction);
        }
        return transaction;
    }

    /**
     * The innermost of this thread's transactions that runs on the connection; null if none does.
     *
     * @param handedOut the connection as the application has it, which may be a wrapper around the other
     */
    static @Nullable ManagedTransaction runningOn(Connection connection, Connection handedOut) {
        for (ManagedTransaction each = innermost(); each != null; each = each.outer) {
            ManagedTransaction physical = each.physical;
            if (!physical.hasEnded
                    && (physical.connections.include(handedOut)
                            || physical.connections.include(connection)
                            || (!physical.isSuspended && physical.hidesItsConnections()))) {
                return each;
            }
        }
        return null;
    }

    @Override
    public void afterBegin(TransactionExecution execution, @Nullable Throwable failure) {
        if (failure == null) {
            ReentryGuard.run(() -> begin(execution));
        }
    }

    @Override
    public void beforeCommit(TransactionExecution execution) {
        tell(execution, ManagedTransaction::beginCommit);
    }

    @Override
    public void beforeRollback(TransactionExecution execution) {
        tell(execution, transaction -> transaction.isEnding = true);
    }

    @Override
    public void afterCommit(TransactionExecution execution, @Nullable Throwable failure) {
        tell(execution, transaction -> {
            transaction.committed(failure);
            INNERMOST.set(transaction.outer);
        });
    }

    @Override
    public void afterRollback(TransactionExecution execution, @Nullable Throwable failure) {
        tell(execution, transaction -> {
            transaction.rolledBack(failure != null);
            INNERMOST.set(transaction.outer);
        });
    }

    private static void tell(TransactionExecution execution, Consumer<ManagedTransaction> news) {
        ManagedTransaction transaction = innermost();
        if (transaction != null && transaction.execution == execution) {
            ReentryGuard.run(() -> news.accept(transaction));
        }
    }

    private static void addTo(AbstractPlatformTransactionManager manager) {
        try {
            manager.addListener(INSTANCE);
        } catch (UnsupportedOperationException listIsImmutable) {
            List<TransactionExecutionListener> listeners = new ArrayList<>(manager.getTransactionExecutionListeners());
            listeners.add(INSTANCE);
            manager.setTransactionExecutionListeners(listeners);
        }
    }

    private static void begin(TransactionExecution execution) {
        ManagedTransaction outer = innermost();
        if (!execution.isNewTransaction()) {
            if (outer != null && current() == outer.handle) {
                INNERMOST.set(new ManagedTransaction(execution, outer, outer.physical));
            }
        } else if (TransactionHandle.isWanted()) {
            ManagedTransaction transaction = new ManagedTransaction(execution, outer, null);
            INNERMOST.set(transaction);
            if (!TransactionSynchronizationManager.isSynchronizationActive()) {
                transaction.handle.markUnobserved(
                        "its transaction manager has synchronization switched off, so Crispy cannot follow it. Use SYNCHRONIZATION_ALWAYS.");
                return;
            }
            TransactionSynchronizationManager.registerSynchronization(transaction);
            transaction.isOfTest = isTheTests(execution);
            if (transaction.isOfTest) {
                transaction.handle.refuseChecks(
                        "it ran in the test's own @Transactional, which the application's transactions only join. Take @Transactional off the test, or give it propagation = NOT_SUPPORTED.");
            }
        }
    }

    /** Spring names a test's transaction after the test method. */
    private static boolean isTheTests(TransactionExecution execution) {
        TestScope test = TestScope.current().orElse(null);
        Method method = test == null ? null : test.testMethod();
        String name = execution.getTransactionName();
        return test != null
                && method != null
                && name.endsWith(method.getName())
                && name.equals(ClassUtils.getQualifiedMethodName(method, test.testClass()));
    }
}
