package dev.crispy.internal.call.match;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Transaction;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.LoggedTransaction;
import org.jspecify.annotations.Nullable;

/** Narrows a selection by the transaction that each call's own code ran in. */
public enum TransactionRestriction implements Restriction {
    INSIDE("in a transaction"),
    OUTSIDE("outside a transaction"),
    COMMITTED("in a committed transaction"),
    ROLLED_BACK("in a rolled-back transaction");

    private final String words;

    TransactionRestriction(String words) {
        this.words = words;
    }

    /** Says what became of the call's transaction. */
    public static String describe(Call call) {
        LoggedTransaction transaction = call.loggedTransaction();
        return transaction == null
                ? "no transaction"
                : transaction.isObserved() ? transaction.toString() : "an unobserved transaction";
    }

    @Override
    public boolean holdsFor(Call call) {
        LoggedTransaction transaction = call.loggedTransaction();
        if (transaction != null && transaction.obstacle() != null) {
            throw new CrispyException("Cannot tell whether " + call.spyName() + "." + call + " ran " + words + ": "
                    + transaction.obstacle());
        }
        return switch (this) {
            case INSIDE -> transaction != null;
            case OUTSIDE -> transaction == null;
            case COMMITTED -> hasEnded(call, Transaction.Status.COMMITTED);
            case ROLLED_BACK -> hasEnded(call, Transaction.Status.ROLLED_BACK);
        };
    }

    @Override
    public String explain(Call call) {
        return "it ran in " + describe(call);
    }

    @Override
    public @Nullable String obstacleToStubbing() {
        return this == INSIDE || this == OUTSIDE
                ? null
                : "a stub answers before the transaction ends. Use inTransaction().";
    }

    @Override
    public String toString() {
        return words;
    }

    private boolean hasEnded(Call call, Transaction.Status end) {
        Transaction.Status status = call.transaction().map(Transaction::status).orElse(null);
        if (status == Transaction.Status.UNKNOWN) {
            throw new CrispyException(
                    "Cannot tell whether " + call.spyName() + "." + call + " ran " + words
                            + ": its commit failed, or its connection was closed, in a way that leaves the end unknown. Read the data instead.");
        }
        return status == end;
    }
}
