package dev.crispy.internal.call.log;

import dev.crispy.internal.argument.snapshot.Snapshot;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.value.StatementText;
import dev.crispy.internal.jvm.type.Signature;
import java.lang.ref.SoftReference;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The entry of a statement, such as one of SQL. Its arguments are the text and the bound values, which give way if memory runs short. */
public final class StatementCall extends Call {
    private static final Object[] KEPT_APART = {};

    private final String text;
    private final List<Signature> furtherMethods;
    private final @Nullable Supplier<? extends LoggedTransaction> transaction;
    private @Nullable SoftReference<Object[]> chunk;
    private byte place;
    private StatementOrigin source = StatementOrigin.UNKNOWN;

    /**
     * Creates the entry without its values.
     *
     * @param transaction null for none. What it gives may change, as when a savepoint undoes the statement.
     */
    public StatementCall(
            Signature signature,
            @Nullable Object receiver,
            String text,
            List<Signature> furtherMethods,
            @Nullable Supplier<? extends LoggedTransaction> transaction,
            @Nullable Call parent,
            int sequence) {
        super(signature, receiver, KEPT_APART, parent, sequence);
        this.text = text;
        this.furtherMethods = furtherMethods;
        this.transaction = transaction;
    }

    /** Gives the values to the log to keep, as they are now if a snapshot is wanted. */
    public void keep(List<?> values, CallLog log, boolean takesSnapshot) {
        log.statements()
                .keep(takesSnapshot ? new Snapshot(new Object[] {text, values}, unused -> false) : values, this);
    }

    void keptAt(SoftReference<Object[]> keeper, int index) {
        chunk = keeper;
        place = (byte) index;
    }

    public String text() {
        return text;
    }

    public void cameFrom(StatementOrigin origin) {
        source = origin;
        calledFrom(origin.lines().isEmpty() ? null : origin.lines().get(0));
    }

    public StatementOrigin source() {
        return source;
    }

    public boolean writes() {
        return isNamed("insert") || isNamed("update") || isNamed("delete");
    }

    @Override
    public List<Signature> furtherMethods() {
        return furtherMethods;
    }

    @Override
    public @Nullable LoggedTransaction loggedTransaction() {
        return transaction == null ? null : transaction.get();
    }

    @Override
    public boolean isSnapshot() {
        return kept() instanceof Snapshot;
    }

    @Override
    public @Nullable Object[] parameters(ArgumentView view) {
        Object kept = kept();
        return kept instanceof Snapshot snapshot ? snapshot.as(view) : new Object[] {text, kept};
    }

    @Override
    List<@Nullable Object> shownArguments() {
        return Arrays.asList(StatementText.onOneLine(text), parameters(ArgumentView.STATE)[1]);
    }

    private Object kept() {
        Object[] values = chunk == null ? null : chunk.get();
        return values == null ? StatementStore.GONE : values[place];
    }
}
