package dev.crispy.internal.call.spy;

import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.LoggedTransaction;
import dev.crispy.internal.call.log.StatementCall;
import dev.crispy.internal.jvm.type.Signature;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A statement on its way through its spy. Several methods may select it, and its transaction is its connection's, not the thread's. */
public final class InterceptedStatement extends InterceptedCall {
    private final List<Signature> methods;
    private final String text;
    private final List<?> values;
    private final @Nullable Supplier<? extends LoggedTransaction> transaction;

    /** The first of the methods is the one that the log shows. */
    public InterceptedStatement(
            int level,
            List<Signature> methods,
            Object receiver,
            String text,
            List<?> values,
            @Nullable Supplier<? extends LoggedTransaction> transaction) {
        super(ThreadState.ofThisThread(), level, methods.get(0), methods.get(0).executable(), receiver, new Object[] {
            text, values
        });
        this.methods = methods;
        this.text = text;
        this.values = values;
        this.transaction = transaction;
    }

    @Override
    boolean isOfALoggedMethod(Recording recording) {
        for (Signature method : methods) {
            if (recording.logs(method)) {
                return true;
            }
        }
        return false;
    }

    @Override
    Call newEntry(Recording recording, @Nullable Call parent, int sequence) {
        List<Signature> further = methods.size() == 1 ? List.of() : methods.subList(1, methods.size());
        StatementCall entry = new StatementCall(signature(), receiver(), text, further, transaction, parent, sequence);
        entry.keep(values, recording.log(), recording.settings().has(Settings.Flag.SNAPSHOTS));
        return entry;
    }
}
