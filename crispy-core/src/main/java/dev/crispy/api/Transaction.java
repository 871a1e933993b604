package dev.crispy.api;

/** A transaction that logged calls ran in. The calls of one transaction give equal objects. */
public interface Transaction {
    /** How a transaction has ended, if it has. */
    enum Status {
        /** It is still running. */
        ACTIVE,
        /** Its changes can be read by others. */
        COMMITTED,
        /** Its changes are gone, because it was rolled back or its commit failed. */
        ROLLED_BACK,
        /** Nobody knows, as when the connection was lost during the commit. */
        UNKNOWN
    }

    /**
     * Names it.
     *
     * @return Spring's name for it, which is usually the qualified name of the method that began it; empty if it has none
     */
    String name();

    /**
     * Tells how it was declared.
     *
     * @return whether it is read-only
     */
    boolean isReadOnly();

    /**
     * Tells what has become of it.
     *
     * @return its status now. A nested transaction has that of the one around it, unless it was rolled back itself.
     */
    Status status();
}
