package dev.crispy.internal.spring.bean.sql;

import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.base.value.Identity;
import dev.crispy.internal.spi.ContextScope;
import dev.crispy.internal.spi.Weaving;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import net.ttddyy.dsproxy.ConnectionInfo;
import net.ttddyy.dsproxy.ExecutionInfo;
import net.ttddyy.dsproxy.QueryInfo;
import net.ttddyy.dsproxy.listener.QueryExecutionListener;
import net.ttddyy.dsproxy.proxy.ConnectionProxyLogic;
import net.ttddyy.dsproxy.proxy.ParameterSetOperation;
import net.ttddyy.dsproxy.proxy.ProxyConfig;
import org.jspecify.annotations.Nullable;

/**
 * Reports the statements of one data source. The data source stays the object that it is; while a test spies on SQL, the
 * connections that it hands out are wrapped by datasource-proxy.
 */
final class DataSourceTap implements QueryExecutionListener {
    private static final Map<Identity, DataSourceTap> OPEN = new HashMap<>();

    private static final Comparator<Object> BY_POSITION = Comparator.comparingInt(
                    (Object key) -> key instanceof Integer index ? index : 0)
            .thenComparing(Object::toString);

    private record Running(ExecutionInfo statement, Consumer<@Nullable Throwable> end) {}

    /** The statement that this thread is running. If one data source wraps another, the inner one sees it a second time. */
    private static final ThreadLocal<Running> RUNNING = new ThreadLocal<>();

    /** Several contexts may have the data source. The spy that a test has asked for last comes first. */
    private volatile List<SqlSpy> spies = List.of();

    private final Runnable closing;

    private DataSourceTap(Object dataSource) {
        ProxyConfig config = ProxyConfig.Builder.create().queryListener(this).build();
        this.closing = Weaving.decorateResults(
                dataSource,
                "getConnection",
                this::isWanted,
                result -> result instanceof Connection connection ? wrap(connection, config) : result);
    }

    /** Sends the data source's statements to the spy until its context closes. */
    static synchronized void open(Object dataSource, SqlSpy spy, ContextScope scope) {
        DataSourceTap tap = OPEN.computeIfAbsent(new Identity(dataSource), unused -> new DataSourceTap(dataSource));
        boolean isNew = !tap.spies.contains(spy);
        tap.spies = Stream.concat(Stream.of(spy), tap.spies.stream()).distinct().toList();
        if (isNew) {
            scope.onClose(() -> close(dataSource, tap, spy));
        }
    }

    private static synchronized void close(Object dataSource, DataSourceTap tap, SqlSpy spy) {
        tap.spies = tap.spies.stream().filter(each -> each != spy).toList();
        if (tap.spies.isEmpty()) {
            OPEN.remove(new Identity(dataSource));
            tap.closing.run();
        }
    }

    @Override
    public void beforeQuery(ExecutionInfo statement, List<QueryInfo> queries) {
        if (RUNNING.get() != null || !isWanted() || (statement.isBatch() && statement.getBatchSize() == 0)) {
            return;
        }
        String text = queries.size() == 1
                ? queries.get(0).getQuery()
                : queries.stream().map(QueryInfo::getQuery).collect(Collectors.joining("; "));
        List<List<@Nullable Object>> rows = rowsOf(queries);
        try {
            for (SqlSpy spy : spies) {
                Consumer<@Nullable Throwable> end = spy.begin(text, statement.isBatch() ? rows : rows.get(0));
                if (end != null) {
                    RUNNING.set(new Running(statement, end));
                    return;
                }
            }
        } catch (Throwable raisedByAStub) {
            throw UserCode.rethrow(raisedByAStub);
        }
    }

    @Override
    public void afterQuery(ExecutionInfo statement, List<QueryInfo> queries) {
        Running running = RUNNING.get();
        if (running != null && running.statement == statement) {
            RUNNING.set(null);
            running.end.accept(statement.getThrowable());
        }
    }

    private boolean isWanted() {
        for (SqlSpy spy : spies) {
            if (!spy.isDormant()) {
                return true;
            }
        }
        return false;
    }

    /** Most calls to a connection make no statement. They skip datasource-proxy, which builds a context for each call. */
    private static Object wrap(Connection connection, ProxyConfig config) {
        ConnectionProxyLogic logic = new ConnectionProxyLogic(connection, new ConnectionInfo(), config);
        InvocationHandler handler = (proxy, method, arguments) -> {
            if (method.getDeclaringClass() != Connection.class
                    || Statement.class.isAssignableFrom(method.getReturnType())) {
                return logic.invoke(proxy, method, arguments);
            }
            try {
                return method.invoke(connection, arguments);
            } catch (InvocationTargetException e) {
                throw e.getTargetException();
            }
        };
        return Proxy.newProxyInstance(DataSourceTap.class.getClassLoader(), new Class<?>[] {Connection.class}, handler);
    }

    /** The values of each row, by position. As in JDBC, a value stays for later rows until it is set again. No value is read. */
    private static List<List<@Nullable Object>> rowsOf(List<QueryInfo> queries) {
        List<List<@Nullable Object>> rows = new ArrayList<>();
        for (QueryInfo query : queries) {
            Map<Object, @Nullable Object> values = new TreeMap<>(BY_POSITION);
            for (List<ParameterSetOperation> row : query.getParametersList().isEmpty()
                    ? List.of(List.<ParameterSetOperation>of())
                    : query.getParametersList()) {
                for (ParameterSetOperation set : row) {
                    if (!ParameterSetOperation.isRegisterOutParameterOperation(set)) {
                        values.put(
                                set.getArgs()[0],
                                ParameterSetOperation.isSetNullParameterOperation(set) ? null : set.getArgs()[1]);
                    }
                }
                rows.add(Collections.unmodifiableList(
                        Arrays.asList(values.values().toArray())));
            }
        }
        return Collections.unmodifiableList(rows);
    }
}
