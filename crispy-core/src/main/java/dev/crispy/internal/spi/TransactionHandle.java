package dev.crispy.internal.spi;

import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.LoggedTransaction;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.ThreadState;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.World;
import org.jspecify.annotations.Nullable;

/** A transaction that a framework reports to the log. */
public final class TransactionHandle extends LoggedTransaction {
    private TransactionHandle(
            String name,
            boolean isReadOnly,
            @Nullable Call outerCall,
            @Nullable TransactionHandle enclosing,
            boolean isSavepoint) {
        super(name, isReadOnly, outerCall, enclosing, isSavepoint);
    }

    /** Whether a test that this thread may be working for has a spy. Other tests' transactions must be left alone. */
    public static boolean isWanted() {
        World own = TestTree.forCalls();
        return own != null
                ? own.wantsTransactions()
                : TestTree.leaves().stream().anyMatch(World::wantsTransactions);
    }

    /**
     * Begins one on this thread.
     *
     * @param enclosing the transaction that is running or suspended on this thread
     * @param isSavepoint whether it is a part of that one which can be rolled back alone
     */
    public static TransactionHandle begin(
            String name, boolean isReadOnly, @Nullable TransactionHandle enclosing, boolean isSavepoint) {
        InterceptedCall running = ThreadState.ofThisThread().innermostCall();
        return new TransactionHandle(
                name, isReadOnly, running == null ? null : running.nearestLogged(), enclosing, isSavepoint);
    }

    /** A transaction for some of this one's statements, whose end their connection knows better. */
    public TransactionHandle partThatEnded(Status end) {
        TransactionHandle part = new TransactionHandle(name(), isReadOnly(), outerCall(), this, false);
        part.end(end);
        return part;
    }

    /** Stands for any transaction that the framework could not follow. The obstacle starts with "it", meaning a call. */
    public static TransactionHandle unobserved(String obstacle) {
        TransactionHandle unknown = new TransactionHandle("", false, null, null, false);
        unknown.markUnobserved(obstacle);
        return unknown;
    }
}
