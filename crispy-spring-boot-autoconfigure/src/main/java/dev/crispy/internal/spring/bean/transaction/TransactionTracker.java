package dev.crispy.internal.spring.bean.transaction;

import dev.crispy.api.Transaction.Status;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.internal.spi.TestScope;
import dev.crispy.internal.spi.TransactionHandle;
import java.lang.reflect.Method;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.HeuristicCompletionException;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.TransactionExecutionListener;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.TransactionSynchronization;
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

    private static final ThreadLocal<Entry> INNERMOST = new ThreadLocal<>();

    /**
     * One transaction of a thread. A listener is not told when Spring suspends one, and is told of its end only after the
     * application's callbacks have run. So the entry is also the first of its transaction's synchronizations.
     */
    private static final class Entry implements TransactionSynchronization {
        final TransactionExecution execution;
        final TransactionHandle transaction;
        final @Nullable Entry outer;

        /** The entry of the database's transaction, which is another one for a savepoint. */
        final Entry physical;

        boolean isSuspended;
        boolean hasEnded;

        Entry(TransactionExecution execution, @Nullable Entry outer, @Nullable Entry physical) {
            Entry enclosing = outer;
            while (enclosing != null && enclosing.physical.hasEnded) {
                enclosing = enclosing.outer;
            }
            this.execution = execution;
            this.outer = outer;
            this.physical = physical == null ? this : physical;
            this.transaction = TransactionHandle.begin(
                    execution.getTransactionName(),
                    execution.isReadOnly(),
                    enclosing == null ? null : enclosing.transaction,
                    physical != null);
        }

        @Override
        public int getOrder() {
            return HIGHEST_PRECEDENCE;
        }

        @Override
        public void suspend() {
            isSuspended = true;
        }

        @Override
        public void resume() {
            isSuspended = false;
        }

        @Override
        public void savepointRollback(Object savepoint) {
            if (INNERMOST.get() == this) {
                transaction.refuseChecks(
                        "it ran in a transaction that was rolled back to a savepoint by hand, which may or may not have undone it. Use PROPAGATION_NESTED.");
            }
        }

        @Override
        public void afterCommit() {
            afterCompletion(STATUS_COMMITTED);
        }

        @Override
        public void afterCompletion(int status) {
            hasEnded = true;
            if (status != STATUS_UNKNOWN) {
                transaction.end(status == STATUS_COMMITTED ? Status.COMMITTED : Status.ROLLED_BACK);
            }
        }
    }

    /** Adds the listener to the manager, if that is a real one which takes listeners. */
    static void follow(Object bean) {
        if (bean instanceof AbstractPlatformTransactionManager manager
                && !MockitoMocks.isMock(manager)
                && !follows(manager)) {
            ReentryGuard.run(() -> addTo(manager));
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

    static boolean follows(Object bean) {
        return bean instanceof AbstractPlatformTransactionManager manager
                && !MockitoMocks.isMock(manager)
                && ReentryGuard.call(
                        () -> manager.getTransactionExecutionListeners().contains(INSTANCE));
    }

    /** Spring's own flag stays set while the callbacks after a commit run, so it only shows the transactions that were missed. */
    static @Nullable TransactionHandle current() {
        Entry entry = INNERMOST.get();
        if (entry != null && !entry.physical.isSuspended) {
            return entry.physical.hasEnded ? null : entry.transaction;
        }
        return TransactionSynchronizationManager.isActualTransactionActive() ? UNOBSERVED : null;
    }

    @Override
    public void afterBegin(TransactionExecution execution, @Nullable Throwable failure) {
        if (failure == null) {
            ReentryGuard.run(() -> begin(execution));
        }
    }

    @Override
    public void afterCommit(TransactionExecution execution, @Nullable Throwable failure) {
        end(
                execution,
                failure == null ? Status.COMMITTED : leavesTheEndOpen(failure) ? Status.UNKNOWN : Status.ROLLED_BACK);
    }

    @Override
    public void afterRollback(TransactionExecution execution, @Nullable Throwable failure) {
        end(execution, Status.ROLLED_BACK);
    }

    private static void begin(TransactionExecution execution) {
        Entry outer = INNERMOST.get();
        if (!execution.isNewTransaction()) {
            if (outer != null && current() == outer.transaction) {
                INNERMOST.set(new Entry(execution, outer, outer.physical));
            }
        } else if (TransactionHandle.isWanted()) {
            Entry entry = new Entry(execution, outer, null);
            INNERMOST.set(entry);
            if (!TransactionSynchronizationManager.isSynchronizationActive()) {
                entry.transaction.markUnobserved(
                        "its transaction manager has synchronization switched off, so Crispy cannot follow it. Use SYNCHRONIZATION_ALWAYS.");
                return;
            }
            TransactionSynchronizationManager.registerSynchronization(entry);
            if (isTheTests(execution)) {
                entry.transaction.refuseChecks(
                        "it ran in the test's own @Transactional, which the application's transactions only join. Take @Transactional off the test, or give it propagation = NOT_SUPPORTED.");
            }
        }
    }

    private static void end(TransactionExecution execution, Status end) {
        Entry entry = INNERMOST.get();
        if (entry != null && entry.execution == execution) {
            entry.transaction.end(end);
            INNERMOST.set(entry.outer);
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

    /** A database that rejects a commit has rolled back. One that could not be reached may have committed. */
    private static boolean leavesTheEndOpen(Throwable failure) {
        return failure instanceof HeuristicCompletionException
                || Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                        .limit(20)
                        .anyMatch(cause -> cause instanceof SQLException sql
                                && String.valueOf(sql.getSQLState()).startsWith("08"));
    }
}
