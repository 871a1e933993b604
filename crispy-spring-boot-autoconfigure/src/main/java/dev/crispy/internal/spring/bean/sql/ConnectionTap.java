package dev.crispy.internal.spring.bean.sql;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Transaction.Status;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.source.mock.RealCall;
import dev.crispy.internal.spi.ObjectInterceptor;
import dev.crispy.internal.spring.bean.transaction.ConnectionTransaction;
import dev.crispy.internal.spring.bean.transaction.Connections;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Taps the statements that one connection makes, and follows its transaction. The connection stays the pool's own object.
 * Where connections wrap one another, the innermost one with a tap counts, since all commits reach it.
 */
final class ConnectionTap extends ObjectInterceptor {
    /** A statement that is being made, perhaps through several connections. */
    private static final class Making {
        final Connection outermost;
        boolean isTapped;

        Making(Connection outermost) {
            this.outermost = outermost;
        }
    }

    private static final ThreadLocal<@Nullable Making> MAKING = new ThreadLocal<>();

    final ConnectionTransaction transaction = new ConnectionTransaction();
    volatile DataSourceTap source;

    private ConnectionTap(DataSourceTap source) {
        this.source = source;
    }

    /** The connection's tap, which is made if need be. Null for a mock, which runs no statement. */
    static @Nullable ConnectionTap on(Connection connection, DataSourceTap source) {
        if (ObjectInterceptor.of(connection) instanceof ConnectionTap known) {
            if (!known.source.isWanted()) {
                known.source = source;
            }
            return known;
        }
        if (DataSources.isMock(connection)) {
            return null;
        }
        try {
            ConnectionTap tap = new ConnectionTap(source);
            tap.attachTo(connection);
            return tap;
        } catch (CrispyException refusal) {
            source.spies().forEach(spy -> spy.noteMissedConnection(refusal));
            return null;
        }
    }

    @Override
    protected boolean wants(Object connection, String method) {
        return switch (method) {
            case "createStatement", "prepareStatement", "prepareCall" ->
                source.isWanted() && !isCalledByItsDriver(connection);
            case "commit", "rollback", "setAutoCommit", "setSavepoint", "close" -> true;
            default -> false;
        };
    }

    @Override
    protected @Nullable Object intercept(Object receiver, Method method, @Nullable Object[] arguments, RealCall real)
            throws Throwable {
        Connection connection = (Connection) receiver;
        return switch (method.getName()) {
            case "commit" -> commit(connection, real);
            case "setAutoCommit" -> Boolean.TRUE.equals(arguments[0]) ? commit(connection, real) : real.proceed();
            case "rollback" -> rollBack(arguments.length == 0 ? null : arguments[0], real);
            case "setSavepoint" -> setSavepoint(real);
            case "close" -> close(connection, real);
            default -> makeStatement(connection, method, arguments, real);
        };
    }

    private @Nullable Object commit(Connection connection, RealCall real) throws Throwable {
        Status result = ReentryGuard.call(() -> transaction.resultOfCommit(connection));
        try {
            real.proceed();
        } catch (Throwable failure) {
            ReentryGuard.run(() -> transaction.noteFailedCommit(failure));
            throw failure;
        }
        ReentryGuard.run(() -> transaction.noteEnd(result));
        return null;
    }

    /** If the rollback throws, the connection is lost or is closed next, and then nothing can be committed either. */
    private @Nullable Object rollBack(@Nullable Object savepoint, RealCall real) throws Throwable {
        real.proceed();
        ReentryGuard.run(
                savepoint == null
                        ? () -> transaction.noteEnd(Status.ROLLED_BACK)
                        : () -> transaction.noteRollbackTo(savepoint));
        return null;
    }

    private @Nullable Object setSavepoint(RealCall real) throws Throwable {
        Object savepoint = real.proceed();
        if (savepoint != null) {
            ReentryGuard.run(() -> transaction.noteSavepoint(savepoint));
        }
        return savepoint;
    }

    /** A wrapper may ignore this call, to keep its connection open. */
    private @Nullable Object close(Connection connection, RealCall real) throws Throwable {
        real.proceed();
        ReentryGuard.run(() -> {
            if (Connections.isClosed(connection)) {
                transaction.noteClose(connection);
                detachFrom(connection);
            }
        });
        return null;
    }

    private @Nullable Object makeStatement(
            Connection connection, Method method, @Nullable Object[] arguments, RealCall real) throws Throwable {
        Making outer = MAKING.get();
        Making making = outer != null ? outer : new Making(connection);
        Object made;
        try {
            MAKING.set(making);
            made = real.proceed();
        } finally {
            MAKING.set(outer);
        }
        if (making.isTapped
                || !(made instanceof Statement statement)
                || !method.getReturnType().isInterface()) {
            return made;
        }
        making.isTapped = true;
        return ReentryGuard.call(() -> {
            // Behind one of Spring's proxies there may be a connection from a data source that has no tap.
            Connection own = Objects.requireNonNullElse(Connections.targetOf(connection), connection);
            ConnectionTap tap = Objects.requireNonNullElse(on(own, source), this);
            Connection handedOut = Objects.requireNonNullElse(Connections.targetOf(making.outermost), own);
            String text = arguments.length > 0 && arguments[0] instanceof String prepared ? prepared : null;
            return new StatementTap(tap, own, handedOut).wrap(statement, method.getReturnType(), text, connection);
        });
    }

    /** A driver makes statements for its own work, and casts them to its own classes. A pool's wrapper makes none. */
    private static boolean isCalledByItsDriver(Object connection) {
        Class<?> type = connection.getClass();
        if (connection instanceof Proxy
                || type.getName().startsWith("com.zaxxer.hikari.")
                || ClassOrigins.isApplications(type)) {
            return false;
        }
        return Callers.DEEP_WALKER.walk(frames -> frames.filter(Callers::isUsers)
                .skip(1)
                .limit(1)
                .anyMatch(caller -> caller.getDeclaringClass().getProtectionDomain() == type.getProtectionDomain()));
    }
}
