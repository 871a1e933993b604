package dev.crispy.internal.spring.bean.transaction;

import dev.crispy.internal.base.value.Fields;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What a JDBC connection can tell about its transaction. */
public final class Connections {
    private static final @Nullable Method POSTGRES_STATE = postgresState();

    /** The drivers and the pool that are known to roll back when a connection is closed. JDBC leaves that open. */
    private static final List<String> ROLLING_BACK = List.of("com.zaxxer.hikari.", "org.h2.", "org.postgresql.");

    /** The classes of SQL states with which a database rejects a commit: bad data, a constraint, a conflict, a trigger. */
    private static final List<String> REJECTIONS = List.of("22", "23", "40", "P0");

    /** The SQL states of a lost connection: the standard's class, PostgreSQL's shutdowns, and H2's own codes. */
    private static final List<String> LOSSES = List.of("08", "57P0", "90067", "90098", "90121");

    private Connections() {}

    /** The connection behind Spring's own proxies; null if a lazy one has not taken any, which asking it would make it do. */
    public static @Nullable Connection targetOf(Connection connection) {
        if (!(connection instanceof Proxy)
                || !Proxy.getInvocationHandler(connection)
                        .getClass()
                        .getName()
                        .startsWith("org.springframework.jdbc.")) {
            return connection;
        }
        for (Object field : Fields.valuesOf(Proxy.getInvocationHandler(connection))) {
            if (field instanceof Connection target) {
                return targetOf(target);
            }
        }
        return null;
    }

    /** True if a statement has failed on PostgreSQL, which then answers a commit with a rollback, and with no error. */
    static boolean isAborted(Connection connection) {
        try {
            return POSTGRES_STATE != null
                    && isOfPostgres(connection)
                    && POSTGRES_STATE
                            .invoke(connection.unwrap(POSTGRES_STATE.getDeclaringClass()))
                            .toString()
                            .equals("FAILED");
        } catch (SQLException | ReflectiveOperationException isClosed) {
            return false;
        }
    }

    static boolean isOfPostgres(Connection connection) {
        try {
            return POSTGRES_STATE != null && connection.isWrapperFor(POSTGRES_STATE.getDeclaringClass());
        } catch (SQLException | UnsupportedOperationException cannotTell) {
            return false;
        }
    }

    static boolean rollsBackWhenClosed(Connection connection) {
        return ROLLING_BACK.stream().anyMatch(connection.getClass().getName()::startsWith);
    }

    static boolean isRejection(Throwable failedCommit) {
        return hasState(failedCommit, REJECTIONS);
    }

    static boolean isLoss(Throwable failure) {
        return hasState(failure, LOSSES);
    }

    static boolean hasState(Throwable failure, List<String> prefixes) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
                .limit(20)
                .anyMatch(cause -> cause instanceof SQLException sql
                        && prefixes.stream().anyMatch(String.valueOf(sql.getSQLState())::startsWith));
    }

    /** The driver's own connection, which stays open when a pool takes its wrapper back. */
    static Connection driversOwn(Connection connection) {
        try {
            return Objects.requireNonNullElse(connection.unwrap(Connection.class), connection);
        } catch (SQLException | UnsupportedOperationException cannotTell) {
            return connection;
        }
    }

    public static boolean isClosed(Connection connection) {
        try {
            return connection.isClosed();
        } catch (SQLException isBroken) {
            return true;
        }
    }

    private static @Nullable Method postgresState() {
        try {
            return Class.forName("org.postgresql.core.BaseConnection", false, Connections.class.getClassLoader())
                    .getMethod("getTransactionState");
        } catch (ReflectiveOperationException absent) {
            return null;
        }
    }
}
