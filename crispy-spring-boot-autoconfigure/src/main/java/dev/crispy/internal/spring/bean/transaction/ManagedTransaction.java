package dev.crispy.internal.spring.bean.transaction;

import dev.crispy.api.Transaction.Status;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.spi.TransactionHandle;
import java.sql.Connection;
import org.jspecify.annotations.Nullable;
import org.springframework.transaction.HeuristicCompletionException;
import org.springframework.transaction.TransactionExecution;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.transaction.support.TransactionSynchronization;
import org.springframework.transaction.support.TransactionSynchronizationManager;

/**
 * One transaction of one of Spring's managers. A listener is not told when Spring suspends it, and is told of its end only
 * after the application's callbacks have run. So it is also the first of its own synchronizations.
 */
final class ManagedTransaction implements TransactionSynchronization {
    final TransactionExecution execution;
    final TransactionHandle handle;
    final @Nullable ManagedTransaction outer;

    /** The database's transaction, which is another one for a savepoint. */
    final ManagedTransaction physical;

    final BoundConnections connections;

    boolean isSuspended;
    boolean hasEnded;

    /** Whether the test framework has begun it, for a {@code @Transactional} test. */
    boolean isOfTest;

    /** Whether its manager has begun to end it. Anything earlier was done by hand, and a test may fire the hooks so too. */
    boolean isEnding;

    private boolean isCommitting;
    private @Nullable Connection committingOn;

    /** What its connection says became of it, which overrules what its manager believes. */
    private @Nullable Status verdict;

    ManagedTransaction(
            TransactionExecution execution, @Nullable ManagedTransaction outer, @Nullable ManagedTransaction physical) {
        ManagedTransaction enclosing = outer;
        while (enclosing != null && enclosing.physical.hasEnded) {
            enclosing = enclosing.outer;
        }
        this.execution = execution;
        this.outer = outer;
        this.physical = physical == null ? this : physical;
        this.connections = physical == null
                ? BoundConnections.ofThisThread(holder -> outer != null && outer.hasHereOrOutside(holder))
                : BoundConnections.NONE;
        this.handle = TransactionHandle.begin(
                execution.getTransactionName(),
                execution.isReadOnly(),
                enclosing == null ? null : enclosing.handle,
                physical != null);
    }

    /** JTA binds no connection, nor does JPA without a dialect. All that do not commit by themselves are then this transaction's. */
    boolean hidesItsConnections() {
        return connections.holders().isEmpty()
                && execution instanceof DefaultTransactionStatus status
                && status.getTransaction().getClass().getName().matches(".*\\.(jta|orm)\\..*");
    }

    /** Call it just before the manager commits, while the connection can still be asked. */
    void beginCommit() {
        isEnding = true;
        isCommitting = true;
        Connection connection = connections.first();
        if (connection != null) {
            committingOn = Connections.driversOwn(connection);
            verdict = Connections.isAborted(connection) ? Status.ROLLED_BACK : null;
        }
    }

    void takeVerdict(Status ofConnection) {
        verdict = ofConnection;
        handle.end(ofConnection);
    }

    /** Ends it after a commit, which has thrown if there is a failure. */
    void committed(@Nullable Throwable failure) {
        if (failure == null) {
            end(Status.COMMITTED);
        } else {
            // A database that rejects a commit has rolled back. One that could not be reached may have committed.
            boolean isOpen = failure instanceof HeuristicCompletionException
                    || Connections.isLoss(failure)
                    || hasLostItsConnection();
            end(isOpen ? Status.UNKNOWN : Status.ROLLED_BACK);
        }
    }

    /** Ends it after a rollback. Boot's managers also roll back after a failed commit, and tell no listener of that failure. */
    void rolledBack(boolean hasFailed) {
        end(isCommitting && (hasFailed || hasLostItsConnection()) ? Status.UNKNOWN : Status.ROLLED_BACK);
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
        ManagedTransaction innermost = TransactionTracker.innermost();
        if (innermost == null || innermost == this || !innermost.isEnding) {
            refuseForSavepoint();
        }
    }

    void refuseForSavepoint() {
        handle.refuseChecks(
                "it ran in a transaction that was rolled back to a savepoint by hand, which may or may not have undone it. Use PROPAGATION_NESTED.");
    }

    @Override
    public void beforeCommit(boolean isReadOnly) {
        isEnding = true;
    }

    @Override
    public void afterCommit() {
        if (isCommitting) {
            hasEnded = true;
            committed(null);
        }
    }

    @Override
    public void afterCompletion(int status) {
        // A manager clears the synchronizations before it calls this.
        if (!isEnding || TransactionSynchronizationManager.isSynchronizationActive()) {
            return;
        }
        hasEnded = true;
        if (status == STATUS_ROLLED_BACK) {
            ReentryGuard.run(() -> rolledBack(false));
        } else if (status == STATUS_UNKNOWN && !isCommitting) {
            // After a TransactionException in a before-commit callback, Spring tells no listener.
            end(Status.UNKNOWN);
        }
    }

    private boolean hasLostItsConnection() {
        return committingOn != null && Connections.isClosed(committingOn);
    }

    private void end(Status ofManager) {
        handle.end(verdict != null ? verdict : ofManager);
    }

    private boolean hasHereOrOutside(Object holder) {
        return connections.holders().contains(holder) || (outer != null && outer.hasHereOrOutside(holder));
    }
}
