package dev.crispy.internal.spring.bean.transaction;

import dev.crispy.internal.spi.MockitoMocks;
import java.sql.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.jdbc.datasource.ConnectionHolder;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/** The JDBC connections that Spring has bound to a thread for one transaction. This class loads even if spring-jdbc is absent. */
record BoundConnections(List<Object> holders) {
    static final BoundConnections NONE = new BoundConnections(List.of());

    private static final boolean ARE_POSSIBLE = ClassUtils.isPresent(
            "org.springframework.jdbc.datasource.ConnectionHolder", BoundConnections.class.getClassLoader());

    /** Those that are bound now, apart from the holders that belong to another transaction. */
    static BoundConnections ofThisThread(Predicate<Object> isAnothers) {
        List<Object> holders = new ArrayList<>(1);
        for (Object resource :
                TransactionSynchronizationManager.getResourceMap().values()) {
            if (ARE_POSSIBLE && resource instanceof ConnectionHolder && !isAnothers.test(resource)) {
                holders.add(resource);
            }
        }
        return new BoundConnections(holders);
    }

    /** The first real connection behind them; null if there is none, or none yet. */
    @Nullable
    Connection first() {
        for (Object holder : holders) {
            Connection connection = connectionIn(holder);
            if (connection != null && !MockitoMocks.isMock(connection)) {
                return connection;
            }
        }
        return null;
    }

    boolean include(Connection connection) {
        for (Object holder : holders) {
            if (connectionIn(holder) == connection) {
                return true;
            }
        }
        return false;
    }

    /** It asks the handle, because the holder itself would keep the connection after Hibernate has released it. */
    private static @Nullable Connection connectionIn(Object holder) {
        try {
            org.springframework.jdbc.datasource.ConnectionHandle handle =
                    ((ConnectionHolder) holder).getConnectionHandle();
            return handle == null ? null : Connections.targetOf(handle.getConnection());
        } catch (RuntimeException isGone) {
            // The transaction itself is about to find that out.
            return null;
        }
    }
}
