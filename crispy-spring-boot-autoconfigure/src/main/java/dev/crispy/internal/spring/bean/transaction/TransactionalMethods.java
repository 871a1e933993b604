package dev.crispy.internal.spring.bean.transaction;

import org.jspecify.annotations.Nullable;
import org.springframework.beans.DirectFieldAccessor;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.interceptor.TransactionAspectSupport;

/** The {@code @Transactional} methods that this thread is inside of. Under a test's own transaction, they only join it. */
public final class TransactionalMethods extends TransactionAspectSupport {
    private TransactionalMethods() {}

    public static boolean isInTheTestsTransaction() {
        ManagedTransaction innermost = TransactionTracker.innermost();
        return innermost != null && innermost.physical.isOfTest;
    }

    /** The qualified name of the method that would have begun this thread's transaction, had there been none; null if none would. */
    public static @Nullable String beginner() {
        String beginner = null;
        for (Object info = currentTransactionInfo(); info != null; info = fieldOf(info, "oldTransactionInfo")) {
            if (fieldOf(info, "transactionAttribute") instanceof TransactionDefinition definition) {
                int propagation = definition.getPropagationBehavior();
                if (propagation == TransactionDefinition.PROPAGATION_NOT_SUPPORTED
                        || propagation == TransactionDefinition.PROPAGATION_NEVER) {
                    break;
                }
                if (propagation != TransactionDefinition.PROPAGATION_SUPPORTS) {
                    beginner = (String) fieldOf(info, "joinpointIdentification");
                }
            }
        }
        return beginner;
    }

    /** Spring keeps the chain of these objects to itself. */
    private static @Nullable Object fieldOf(Object info, String name) {
        return new DirectFieldAccessor(info).getPropertyValue(name);
    }
}
