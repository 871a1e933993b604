package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.InterceptedStatement;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Reports statements, which their source runs itself, to a spy whose methods each take a text and a list of values. */
public final class StatementInterceptor {
    private final SpyTarget target;
    private final Object receiver;
    private final Map<List<Method>, List<Signature>> signatures = new ConcurrentHashMap<>();

    public StatementInterceptor(SpyHandle spy, Object receiver) {
        this.target = spy.target;
        this.receiver = receiver;
    }

    /** Whether no test subscribes to the spy. */
    public boolean isDormant() {
        return target.isDormant();
    }

    /**
     * Begins a statement, and throws if a stub says so. Returns what takes the statement's exception, or null for none, when
     * it is over. Returns null if no test wants the statement.
     *
     * @param methods the one that the log shows, then any others that select the statement too
     * @param transaction null for none
     */
    public @Nullable Consumer<@Nullable Throwable> begin(
            List<Method> methods, String text, List<?> values, @Nullable Supplier<TransactionHandle> transaction)
            throws Throwable {
        int level = ReentryGuard.ofThisThread().level;
        if (level == ReentryGuard.CRISPY) {
            return null;
        }
        InterceptedCall call = ReentryGuard.call(() -> {
            List<Signature> all = signatures.computeIfAbsent(methods, this::signaturesOf);
            InterceptedCall statement = new InterceptedStatement(level, all, receiver, text, values, transaction);
            statement.report(target, CallFilter.ALL);
            statement.begin();
            return statement;
        });
        if (!call.isLogged() && !call.isStubbed()) {
            call.returned(null);
            return null;
        }
        call.raiseIfStubbed();
        return thrown -> {
            if (thrown == null) {
                call.returned(null);
            } else {
                call.threw(thrown);
            }
        };
    }

    private List<Signature> signaturesOf(List<Method> methods) {
        MethodTable table = MethodTable.of(target.type().raw());
        return methods.stream()
                .map(method -> Objects.requireNonNull(table.signatureOf(method)))
                .toList();
    }
}
