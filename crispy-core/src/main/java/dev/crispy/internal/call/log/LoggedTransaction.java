package dev.crispy.internal.call.log;

import dev.crispy.api.Transaction;
import dev.crispy.internal.base.value.ValueText;
import org.jspecify.annotations.Nullable;

/** A transaction as the log knows it. A framework reports its beginning and its end. */
public class LoggedTransaction implements Transaction {
    private final String name;
    private final boolean isReadOnly;
    private final Thread thread = Thread.currentThread();
    private final @Nullable Call outerCall;
    private final @Nullable LoggedTransaction enclosing;
    private final boolean isSavepoint;
    private volatile Status status = Status.ACTIVE;
    private volatile @Nullable String obstacle;
    private volatile boolean isObserved = true;

    /**
     * Begins it on this thread.
     *
     * @param outerCall the logged call that is running
     * @param enclosing the transaction that is running or suspended
     * @param isSavepoint whether it is a part of the enclosing one that can be rolled back alone
     */
    protected LoggedTransaction(
            String name,
            boolean isReadOnly,
            @Nullable Call outerCall,
            @Nullable LoggedTransaction enclosing,
            boolean isSavepoint) {
        this.name = name;
        this.isReadOnly = isReadOnly;
        this.outerCall = outerCall;
        this.enclosing = enclosing;
        this.isSavepoint = isSavepoint;
    }

    public final void end(Status end) {
        status = end;
    }

    /** Makes every check about its calls throw. The obstacle starts with "it", meaning the call, and ends with the way out. */
    public final void refuseChecks(String why) {
        if (obstacle == null) {
            obstacle = why;
        }
    }

    /** As {@link #refuseChecks}, where not even the transaction is known. It is then neither drawn nor handed out. */
    public final void markUnobserved(String why) {
        refuseChecks(why);
        isObserved = false;
    }

    public final boolean isObserved() {
        return isObserved;
    }

    /** Why a check about one of its calls would prove nothing; null if it would. */
    public final @Nullable String obstacle() {
        return obstacle == null && isSavepoint && enclosing != null ? enclosing.obstacle() : obstacle;
    }

    public final Thread thread() {
        return thread;
    }

    public final @Nullable Call outerCall() {
        return outerCall;
    }

    public final @Nullable LoggedTransaction enclosing() {
        return enclosing;
    }

    @Override
    public final String name() {
        return name;
    }

    @Override
    public final boolean isReadOnly() {
        return isReadOnly;
    }

    @Override
    public final Status status() {
        return isSavepoint && enclosing != null && status != Status.ROLLED_BACK ? enclosing.status() : status;
    }

    public final String describeEnd() {
        return switch (status()) {
            case ACTIVE -> "still active";
            case COMMITTED -> "committed";
            case ROLLED_BACK -> "rolled back";
            case UNKNOWN -> "end unknown";
        };
    }

    /** Prints {@code transaction Checkout.place, rolled back}. */
    @Override
    public final String toString() {
        String withoutPackage = name.replaceFirst("^([a-z]\\w*\\.)+(?=[A-Z])", "");
        return ("transaction " + ValueText.label(withoutPackage)).strip() + ", " + describeEnd();
    }
}
