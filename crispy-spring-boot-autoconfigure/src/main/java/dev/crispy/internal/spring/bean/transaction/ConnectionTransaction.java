package dev.crispy.internal.spring.bean.transaction;

import dev.crispy.api.Transaction.Status;
import dev.crispy.internal.spi.TransactionHandle;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Follows what becomes of the statements on one connection, by its own commits, rollbacks and savepoints. Where one of
 * Spring's transactions runs on the connection, the statements share it with the beans' calls, as long as both end alike.
 */
public final class ConnectionTransaction {
    /** The statements between two savepoints, which share their fate. */
    private static final class Part implements Supplier<TransactionHandle> {
        volatile TransactionHandle transaction;
        boolean isUndone;

        Part(TransactionHandle transaction) {
            this.transaction = transaction;
        }

        @Override
        public TransactionHandle get() {
            return transaction;
        }
    }

    private static final TransactionHandle SCRIPTED = TransactionHandle.unobserved(
            "SQL text has begun or ended a transaction on its connection. Use the connection's own methods, or read the data instead.");

    private final List<Part> parts = new ArrayList<>(1);

    /** For each savepoint, the number of parts before it. */
    private final IdentityHashMap<Object, Integer> savepoints = new IdentityHashMap<>(1);

    private @Nullable Part current;

    /** Spring's transaction on this connection, and the one without a name for statements outside any of Spring's. */
    private @Nullable ManagedTransaction managed;

    private @Nullable TransactionHandle unnamed;
    private boolean mayHaveCommitted;
    private boolean isScripted;

    /**
     * The transaction of a statement that is about to run; null if it commits by itself.
     *
     * @param handedOut the connection as the application has it, which may be a wrapper around the other
     */
    public synchronized @Nullable Supplier<TransactionHandle> join(Connection connection, Connection handedOut) {
        if (isScripted) {
            return () -> SCRIPTED;
        }
        if (commitsByItself(connection)) {
            return null;
        }
        TransactionHandle transaction = transactionOn(connection, handedOut);
        if (current == null || current.transaction != transaction) {
            current = new Part(transaction);
            parts.add(current);
        }
        return current;
    }

    /** Notes a statement such as {@code begin} or {@code rollback}. Nothing on this connection is followed from then on. */
    public synchronized void noteScript() {
        isScripted = true;
        giveUp(Objects.requireNonNull(SCRIPTED.obstacle()));
    }

    /** Notes a statement such as {@code create table}, before which most databases commit. */
    public synchronized void noteSchemaChange(Connection connection) {
        mayHaveCommitted |= !parts.isEmpty() && !Connections.isOfPostgres(connection);
    }

    /** After a deadlock most databases roll back by themselves, and go on in a new transaction. */
    public synchronized void noteFailure(Connection connection, Throwable failure) {
        if (!parts.isEmpty() && Connections.hasState(failure, List.of("40")) && !Connections.isOfPostgres(connection)) {
            end(Status.ROLLED_BACK, /* isTheManagersEnd= */ false);
        }
    }

    public synchronized void noteSavepoint(Object savepoint) {
        savepoints.put(savepoint, parts.size());
        current = null;
    }

    /** A savepoint that is not known was set before the first statement that is. */
    public synchronized void noteRollbackTo(Object savepoint) {
        giveUpAfterSchemaChange();
        ManagedTransaction innermost = managed == null ? null : TransactionTracker.innermost();
        boolean isOfNested = innermost != null && innermost.physical != innermost && innermost.isEnding;
        List<Part> undone = parts.subList(Math.min(savepoints.getOrDefault(savepoint, 0), parts.size()), parts.size());
        for (Part part : undone) {
            if (!isOfNested && !part.isUndone && !isOfTest()) {
                part.transaction = part.transaction.partThatEnded(Status.ROLLED_BACK);
            }
            part.isUndone = true;
        }
        if (managed != null && !isOfNested && !undone.isEmpty()) {
            managed.refuseForSavepoint();
        }
        current = null;
    }

    /** What a commit would do now. Ask before the commit, and pass the answer to {@link #noteEnd} after it. */
    public synchronized Status resultOfCommit(Connection connection) {
        return !parts.isEmpty() && Connections.isAborted(connection) ? Status.ROLLED_BACK : Status.COMMITTED;
    }

    public void noteFailedCommit(Throwable failure) {
        noteEnd(Connections.isRejection(failure) ? Status.ROLLED_BACK : Status.UNKNOWN);
    }

    public synchronized void noteEnd(Status status) {
        end(status, managed != null && managed.isEnding);
    }

    /** Under JTA a connection is closed before its transaction ends, which only the manager then knows of. */
    public synchronized void noteClose(Connection connection) {
        if (parts.isEmpty()) {
            forget();
        } else if (Connections.rollsBackWhenClosed(connection)) {
            noteEnd(Status.ROLLED_BACK);
        } else {
            Optional.ofNullable(unnamed).ifPresent(own -> own.end(Status.UNKNOWN));
            forget();
        }
    }

    private TransactionHandle transactionOn(Connection connection, Connection handedOut) {
        ManagedTransaction running =
                TransactionManagers.ARE_POSSIBLE ? TransactionTracker.runningOn(connection, handedOut) : null;
        if (running != null && running.handle.isObserved()) {
            managed = running.physical;
            return running.handle;
        }
        if (unnamed == null) {
            unnamed = TransactionHandle.begin("", isReadOnly(connection), null, false);
        }
        return unnamed;
    }

    private void end(Status status, boolean isTheManagersEnd) {
        if (status != Status.COMMITTED) {
            giveUpAfterSchemaChange();
        }
        if (unnamed != null) {
            unnamed.end(status);
        }
        if (managed != null) {
            if (isTheManagersEnd) {
                managed.takeVerdict(status);
            } else {
                managed.handle.refuseChecks(
                        "its connection has committed or rolled back in the middle of the transaction. Ask about the statements, with @CrispySpy Sql.");
            }
            if (managed.handle.obstacle() != null && !managed.isOfTest) {
                partFrom(managed.handle, status);
            }
        }
        forget();
    }

    /** Gives the statements a transaction of their own, since their end is known although that of the beans' calls is not. */
    private void partFrom(TransactionHandle refused, Status status) {
        TransactionHandle kept = refused.partThatEnded(status);
        TransactionHandle undone = refused.partThatEnded(Status.ROLLED_BACK);
        parts.forEach(part -> part.transaction = part.isUndone ? undone : kept);
    }

    private void giveUpAfterSchemaChange() {
        if (mayHaveCommitted) {
            giveUp(
                    "its transaction also changed the schema, before which most databases commit. Change the schema outside the transaction.");
        }
    }

    private void giveUp(String why) {
        parts.forEach(part -> part.transaction.refuseChecks(why));
        if (managed != null) {
            managed.handle.refuseChecks(why);
        }
        forget();
    }

    private void forget() {
        parts.clear();
        savepoints.clear();
        current = null;
        managed = null;
        unnamed = null;
        mayHaveCommitted = false;
    }

    private boolean isOfTest() {
        return managed != null && managed.isOfTest;
    }

    private static boolean commitsByItself(Connection connection) {
        try {
            return connection.getAutoCommit();
        } catch (SQLException statementIsAboutToFail) {
            return true;
        }
    }

    private static boolean isReadOnly(Connection connection) {
        try {
            return connection.isReadOnly();
        } catch (SQLException statementIsAboutToFail) {
            return false;
        }
    }
}
