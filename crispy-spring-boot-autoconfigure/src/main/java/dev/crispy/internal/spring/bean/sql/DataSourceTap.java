package dev.crispy.internal.spring.bean.sql;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.source.mock.RealCall;
import dev.crispy.internal.spi.ContextScope;
import dev.crispy.internal.spi.ObjectInterceptor;
import java.lang.reflect.Method;
import java.sql.Connection;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Taps the connections that one data source hands out while a test spies on SQL. The data source stays the object that it is. */
final class DataSourceTap extends ObjectInterceptor {
    /** Several contexts may have the data source. The spy that a test has asked for last comes first. */
    private volatile List<SqlSpy> spies = List.of();

    /** Sends the data source's statements to the spy until its context closes. */
    static synchronized void open(Object dataSource, SqlSpy spy, ContextScope scope) {
        DataSourceTap tap =
                ObjectInterceptor.of(dataSource) instanceof DataSourceTap known ? known : new DataSourceTap();
        if (tap.spies.isEmpty()) {
            tap.attachTo(dataSource);
        }
        boolean isNew = !tap.spies.contains(spy);
        tap.spies = Stream.concat(Stream.of(spy), tap.spies.stream()).distinct().toList();
        if (isNew) {
            scope.onClose(() -> close(dataSource, tap, spy));
        }
    }

    private static synchronized void close(Object dataSource, DataSourceTap tap, SqlSpy spy) {
        tap.spies = tap.spies.stream().filter(each -> each != spy).toList();
        if (tap.spies.isEmpty()) {
            tap.detachFrom(dataSource);
        }
    }

    List<SqlSpy> spies() {
        return spies;
    }

    boolean isWanted() {
        for (SqlSpy spy : spies) {
            if (!spy.isDormant()) {
                return true;
            }
        }
        return false;
    }

    @Override
    protected boolean wants(Object dataSource, String method) {
        return method.equals("getConnection") && isWanted();
    }

    @Override
    protected @Nullable Object intercept(Object dataSource, Method method, @Nullable Object[] arguments, RealCall real)
            throws Throwable {
        Object result = real.proceed();
        if (result instanceof Connection connection) {
            ReentryGuard.run(() -> ConnectionTap.on(connection, this));
        }
        return result;
    }
}
