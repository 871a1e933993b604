package dev.crispy.internal.spring.bean.sql;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.spi.TransactionHandle;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.sql.CallableStatement;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Supplier;
import net.ttddyy.dsproxy.ConnectionInfo;
import net.ttddyy.dsproxy.ExecutionInfo;
import net.ttddyy.dsproxy.QueryInfo;
import net.ttddyy.dsproxy.StatementType;
import net.ttddyy.dsproxy.listener.QueryExecutionListener;
import net.ttddyy.dsproxy.proxy.ParameterSetOperation;
import net.ttddyy.dsproxy.proxy.ProxyConfig;
import net.ttddyy.dsproxy.proxy.StatementProxyLogic;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ReflectionUtils;

/** Reports what one JDBC statement runs. datasource-proxy wraps the statement, and collects its texts and values. */
final class StatementTap implements QueryExecutionListener {
    private record Running(ExecutionInfo execution, Consumer<@Nullable Throwable> end) {}

    /** The statement that this thread is running. A data source that shards or rewrites it makes further ones meanwhile. */
    private static final ThreadLocal<@Nullable Running> RUNNING = new ThreadLocal<>();

    private static final ConnectionInfo NO_INFO = new ConnectionInfo();

    private static final Comparator<Object> BY_POSITION = (one, other) -> {
        if (one instanceof Integer first && other instanceof Integer second) {
            return first.compareTo(second);
        }
        return one.toString().compareTo(other.toString());
    };

    private final ConnectionTap tap;
    private final Connection connection;
    private final Connection handedOut;

    /** As in JDBC, a value stays for later rows and batches until it is set again. datasource-proxy forgets it after each row. */
    private final Map<Object, @Nullable Object> values = new TreeMap<>(BY_POSITION);

    /**
     * Creates the tap of a statement on that connection.
     *
     * @param handedOut the connection as the application has it, which may be a wrapper around the other
     */
    StatementTap(ConnectionTap tap, Connection connection, Connection handedOut) {
        this.tap = tap;
        this.connection = connection;
        this.handedOut = handedOut;
    }

    /** A statement of that type for the application. The text is null unless it is prepared. */
    Object wrap(Statement statement, Class<?> type, @Nullable String text, Connection maker) {
        StatementProxyLogic logic = StatementProxyLogic.Builder.create()
                .statement(statement, kindOf(type))
                .query(text)
                .connectionInfo(NO_INFO)
                .proxyConnection(maker)
                .proxyConfig(ProxyConfig.Builder.create().queryListener(this).build())
                .build();
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (ReflectionUtils.isEqualsMethod(method)) {
                return proxy == arguments[0];
            }
            return logic.invoke(proxy, method, arguments);
        };
        return Proxy.newProxyInstance(StatementTap.class.getClassLoader(), new Class<?>[] {type}, handler);
    }

    @Override
    public void beforeQuery(ExecutionInfo execution, List<QueryInfo> queries) {
        if (RUNNING.get() != null || !tap.source.isWanted() || (execution.isBatch() && execution.getBatchSize() == 0)) {
            return;
        }
        List<String> texts = new ArrayList<>(queries.size());
        queries.forEach(query -> texts.add(query.getQuery()));
        String text = texts.size() == 1 ? texts.get(0) : String.join("; ", texts);
        SqlText work = ReentryGuard.call(() -> SqlText.of(texts));
        List<List<@Nullable Object>> rows = rowsOf(queries);
        Supplier<TransactionHandle> transaction = ReentryGuard.call(() -> join(work));
        try {
            for (SqlSpy spy : tap.source.spies()) {
                Consumer<@Nullable Throwable> end = spy.statements.begin(
                        work.methods(), text, execution.isBatch() ? rows : rows.get(0), transaction);
                if (end != null) {
                    RUNNING.set(new Running(execution, end));
                    return;
                }
            }
        } catch (Throwable raisedByAStub) {
            dropBatch(execution, raisedByAStub);
            throw UserCode.rethrow(raisedByAStub);
        }
    }

    @Override
    public void afterQuery(ExecutionInfo execution, List<QueryInfo> queries) {
        Throwable failure = execution.getThrowable();
        if (failure != null) {
            ReentryGuard.run(() -> tap.transaction.noteFailure(connection, failure));
        }
        Running running = RUNNING.get();
        if (running != null && running.execution == execution) {
            RUNNING.set(null);
            running.end.accept(failure);
        }
    }

    private @Nullable Supplier<TransactionHandle> join(SqlText work) {
        Supplier<TransactionHandle> transaction = tap.transaction.join(connection, handedOut);
        if (work.controlsTransaction()) {
            tap.transaction.noteScript();
            return tap.transaction.join(connection, handedOut);
        }
        if (work.changesSchema()) {
            tap.transaction.noteSchemaChange(connection);
        }
        return transaction;
    }

    /** A driver forgets a batch that has failed, so a stub's failure must not leave the rows for the next one. */
    private static void dropBatch(ExecutionInfo execution, Throwable failure) {
        try {
            if (execution.isBatch()) {
                execution.getStatement().clearBatch();
            }
        } catch (SQLException e) {
            failure.addSuppressed(e);
        }
    }

    /** The values of each row, by position. No value is read. */
    private List<List<@Nullable Object>> rowsOf(List<QueryInfo> queries) {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        for (QueryInfo query : queries) {
            List<List<ParameterSetOperation>> given = query.getParametersList();
            for (List<ParameterSetOperation> row :
                    given.isEmpty() ? List.of(List.<ParameterSetOperation>of()) : given) {
                row.forEach(this::bind);
                rows.add(Collections.unmodifiableList(
                        Arrays.asList(values.values().toArray())));
            }
        }
        return Collections.unmodifiableList(rows);
    }

    private void bind(ParameterSetOperation set) {
        if (!ParameterSetOperation.isRegisterOutParameterOperation(set)) {
            values.put(
                    set.getArgs()[0], ParameterSetOperation.isSetNullParameterOperation(set) ? null : set.getArgs()[1]);
        }
    }

    private static StatementType kindOf(Class<?> type) {
        if (CallableStatement.class.isAssignableFrom(type)) {
            return StatementType.CALLABLE;
        }
        return PreparedStatement.class.isAssignableFrom(type) ? StatementType.PREPARED : StatementType.STATEMENT;
    }
}
