package dev.crispy.spring.sql;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.times;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.crispy.CrispyWorld;
import dev.crispy.api.Calls;
import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.Sql;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Savepoint;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.IntConsumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.dao.DataAccessException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceUtils;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.support.TransactionTemplate;

/**
 * Runs generated work on two databases, and compares what Crispy says of each statement with the rows. They are H2's, or
 * with {@code -Dpostgres.url=jdbc:postgresql://...} two schemas of that server.
 */
@SpringJUnitConfig
class TransactionModelTests {
    private static final String POSTGRES = System.getProperty("postgres.url", "");
    private static final String INSERT = "insert into entry (id) values (?)";

    record Database(HikariDataSource pool, JdbcTemplate jdbc, JdbcTransactionManager manager) {
        Database(HikariDataSource pool, JdbcTransactionManager manager) {
            this(pool, new JdbcTemplate(pool), manager);
        }
    }

    static class Store {
        public void put(Database database, int id) {
            database.jdbc.update(INSERT, id);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Import(Store.class)
    static class Databases {
        @Bean
        HikariDataSource north() {
            return pool("north");
        }

        @Bean
        HikariDataSource south() {
            return pool("south");
        }

        @Bean
        JdbcTransactionManager northManager(HikariDataSource north) {
            return new JdbcTransactionManager(north);
        }

        @Bean
        JdbcTransactionManager southManager(HikariDataSource south) {
            return new JdbcTransactionManager(south);
        }

        @Bean
        DataSource unpooled() {
            return new DriverManagerDataSource(POSTGRES.isEmpty() ? "jdbc:h2:mem:" : POSTGRES);
        }

        private static HikariDataSource pool(String name) {
            HikariDataSource pool = new HikariDataSource();
            // Several JVMs may use one server.
            String schema = name + ProcessHandle.current().pid();
            pool.setJdbcUrl(POSTGRES.isEmpty() ? "jdbc:h2:mem:" + name : POSTGRES);
            pool.setConnectionInitSql("create schema if not exists " + schema + "; set schema "
                    + (POSTGRES.isEmpty() ? schema : "'" + schema + "'"));
            pool.setMinimumIdle(1);
            pool.setMaximumPoolSize(20);
            return pool;
        }
    }

    @Autowired
    ApplicationContext context;

    @Autowired
    Store store;

    private final Map<Integer, Boolean> wasVisibleAtOnce = new HashMap<>();
    private List<Database> databases;
    private Random random;
    private int ids;

    @BeforeEach
    void makeTheTables() {
        databases = Stream.of("north", "south")
                .map(name -> new Database(
                        context.getBean(name, HikariDataSource.class),
                        context.getBean(name + "Manager", JdbcTransactionManager.class)))
                .toList();
        for (Database database : databases) {
            database.jdbc.execute("drop table if exists entry");
            database.jdbc.execute("create table entry (id int primary key check (id > 0))");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3})
    void eachStatementHasTheFateOfItsRow(int seed, @CrispySpy Sql sql) throws SQLException {
        random = new Random(seed);
        for (int i = 0; i < 60; i++) {
            step(0);
        }
        Set<Integer> rows = new HashSet<>();
        databases.forEach(database -> rows.addAll(database.jdbc.queryForList("select id from entry", Integer.class)));
        Calls<?> inserts = spy(sql).on("insert").where(insert -> insert.thrown().isEmpty());

        assertThat(idsOf(inserts.outsideTransaction()))
                .hasSizeGreaterThan(15)
                .isEqualTo(idsWhere(wasVisibleAtOnce::get));
        assertThat(idsOf(inserts.committed()))
                .hasSizeGreaterThan(15)
                .isEqualTo(idsWhere(id -> rows.contains(id) && !wasVisibleAtOnce.get(id)));
        assertThat(idsOf(inserts.rolledBack())).hasSizeGreaterThan(15).isEqualTo(idsWhere(id -> !rows.contains(id)));
    }

    @Test
    void aBeansCallHasTheFateOfItsRowAfterACaughtFailure(@CrispySpy Store spied) {
        // With no spy on SQL, only the driver can tell.
        Database database = databases.get(0);
        new TransactionTemplate(database.manager).executeWithoutResult(status -> {
            spied.put(database, 1);
            assertThatThrownBy(() -> spied.put(database, -1)).isInstanceOf(DataAccessException.class);
        });
        boolean isKept = !database.jdbc.queryForList("select id from entry").isEmpty();

        assertThat(isKept).isEqualTo(POSTGRES.isEmpty());
        spy(spied).on("put").committed().verify(times(isKept ? 2 : 0));
        spy(spied).on("put").rolledBack().verify(times(isKept ? 0 : 2));
    }

    @Test
    void whatADriverRunsForItselfIsLeftAlone(@CrispySpy Sql sql) throws SQLException {
        CrispyWorld.reset();
        try (Connection connection =
                context.getBean("unpooled", DataSource.class).getConnection()) {
            connection.setAutoCommit(false);
            assertThat(connection.getTransactionIsolation()).isEqualTo(Connection.TRANSACTION_READ_COMMITTED);
            connection.getMetaData().getTables(null, null, "entry", null).close();
            Savepoint savepoint = connection.setSavepoint();
            connection.prepareStatement("select 1").execute();
            connection.rollback(savepoint);
            connection.commit();
        }

        assertThat(spy(sql).onAnyMethod().rolledBack().messages()).hasSize(1).isEqualTo(spy(sql).receivedMessages());
    }

    private void step(int depth) throws SQLException {
        Database database = databases.get(random.nextInt(3) / 2);
        int kind = random.nextInt(depth < 3 ? 10 : 6);
        if (kind < 3) {
            insert(database, id -> store.put(database, id));
        } else if (kind == 3) {
            try (Connection own = database.pool.getConnection()) {
                own.setAutoCommit(random.nextInt(3) == 0);
                workByHand(database, own, 5);
                if (random.nextBoolean()) {
                    own.setAutoCommit(true);
                }
            }
        } else if (kind < 6) {
            Connection springs = DataSourceUtils.getConnection(database.pool);
            try {
                workByHand(database, springs, 2);
            } finally {
                DataSourceUtils.releaseConnection(springs, database.pool);
            }
        } else {
            inATransaction(database, depth);
        }
    }

    private void inATransaction(Database database, int depth) {
        TransactionTemplate template = new TransactionTemplate(database.manager);
        template.setPropagationBehaviorName("PROPAGATION_"
                + List.of("REQUIRED", "REQUIRES_NEW", "NESTED", "NESTED", "NOT_SUPPORTED")
                        .get(random.nextInt(5)));
        try {
            template.executeWithoutResult(status -> {
                for (int steps = 1 + random.nextInt(4); steps > 0; steps--) {
                    assertThatCode(() -> step(depth + 1)).doesNotThrowAnyException();
                }
                if (random.nextInt(4) == 0) {
                    status.setRollbackOnly();
                }
            });
        } catch (TransactionException | DataAccessException caught) {
            // A marked or aborted transaction cannot go on, nor can one whose savepoint a commit by hand has taken.
        }
    }

    private void workByHand(Database database, Connection connection, int steps) {
        List<Savepoint> savepoints = new ArrayList<>();
        for (int i = 0; i < 2 * steps; i++) {
            try {
                int kind = connection.getAutoCommit() ? 9 : random.nextInt(12);
                if (kind < 2) {
                    savepoints.add(connection.setSavepoint());
                } else if (kind < 5 && !savepoints.isEmpty()) {
                    int index = random.nextInt(savepoints.size());
                    connection.rollback(savepoints.get(index));
                    savepoints.subList(index + 1, savepoints.size()).clear();
                } else if (kind == 5 && random.nextInt(steps + 1) > 1) {
                    savepoints.clear();
                    connection.commit();
                } else if (kind == 6 && random.nextInt(steps + 1) > 1) {
                    savepoints.clear();
                    connection.rollback();
                } else if (random.nextBoolean()) {
                    insert(
                            database,
                            id -> new JdbcTemplate(new SingleConnectionDataSource(connection, true))
                                    .update(INSERT, id));
                }
            } catch (SQLException isAborted) {
                // PostgreSQL takes nothing more in this transaction.
            }
        }
    }

    /** One in fifteen fails, and its failure is caught. */
    private void insert(Database database, IntConsumer statement) {
        int id = ++ids * (random.nextInt(15) == 0 ? -1 : 1);
        try {
            statement.accept(id);
        } catch (DataAccessException caught) {
            return;
        }
        try (Connection other = database.pool.getConnection();
                Statement query = other.createStatement()) {
            wasVisibleAtOnce.put(
                    id,
                    query.executeQuery("select id from entry where id = " + id).next());
        } catch (SQLException e) {
            throw new AssertionError(e);
        }
    }

    private Set<Integer> idsWhere(Predicate<Integer> condition) {
        return wasVisibleAtOnce.keySet().stream().filter(condition).collect(Collectors.toCollection(TreeSet::new));
    }

    private static Set<Object> idsOf(Calls<?> inserts) {
        return inserts.messages().stream()
                .map(insert -> ((List<?>) insert.arguments().get(1)).get(0))
                .collect(Collectors.toCollection(TreeSet::new));
    }
}
