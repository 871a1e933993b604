package dev.crispy.spring.sql;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.zaxxer.hikari.HikariDataSource;
import dev.crispy.CrispyWorld;
import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.Sql;
import java.net.URL;
import java.sql.BatchUpdateException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.stream.Stream;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Primary;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DelegatingDataSource;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.datasource.TransactionAwareDataSourceProxy;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** Connections stay the objects that they are, and each data source's statements are seen. The context has no transaction manager. */
@SpringJUnitConfig
class ConnectionTests {
    private static final String URL = "jdbc:h2:mem:connections;DB_CLOSE_DELAY=-1";

    @Configuration(proxyBeanMethods = false)
    static class DataSources {
        @Bean
        @Primary
        HikariDataSource pool() {
            HikariDataSource pool = new HikariDataSource();
            pool.setJdbcUrl(URL);
            return pool;
        }

        @Bean
        DataSource single() {
            return new SingleConnectionDataSource(URL, false);
        }

        @Bean
        DataSource byTenant() {
            return new DelegatingDataSource(new DriverManagerDataSource("jdbc:h2:mem:")) {
                @Override
                public DataSource getTargetDataSource() {
                    return new DriverManagerDataSource(URL);
                }
            };
        }

        @Bean
        DataSource aware() {
            return new TransactionAwareDataSourceProxy(new DriverManagerDataSource(URL));
        }

        @Bean
        @org.springframework.context.annotation.Scope("prototype")
        DataSource fresh() {
            return new DriverManagerDataSource(URL);
        }

        @Bean
        @Lazy
        DataSource late() {
            return new DriverManagerDataSource(URL);
        }

        @Bean
        @Lazy
        DataSource warehouse() {
            throw new IllegalStateException("Tests have no warehouse.");
        }
    }

    @CrispySpy
    Sql sql;

    @Autowired
    HikariDataSource pool;

    private JdbcTemplate jdbc;

    @BeforeEach
    void makeTheTable() {
        jdbc = new JdbcTemplate(pool);
        jdbc.execute("drop table if exists entry");
        jdbc.execute("create table entry (id int primary key, note varchar)");
    }

    @Test
    void aConnectionIsThePoolsOwn() throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            assertThat(connection.getClass().getSimpleName()).isEqualTo("HikariProxyConnection");
            assertThat(statement.getConnection()).isSameAs(connection);
            assertThat(List.of(connection, statement).containsAll(List.of(statement, connection)))
                    .isTrue();
            connection.getMetaData().getConnection().createStatement().execute("delete from entry");
        }

        spy(sql).on("delete").verify(once());
    }

    @ParameterizedTest
    @ValueSource(strings = {"pool", "single", "byTenant", "aware", "fresh", "late"})
    void eachDataSourceIsSeenOnce(String name, ApplicationContext context) {
        JdbcTemplate other = new JdbcTemplate(context.getBean(name, DataSource.class));
        other.update("insert into entry (id) values (?)", 1);
        other.update("insert into entry (id) values (?)", 2);

        spy(sql).on("insert").outsideTransaction().verify(twice());
    }

    @Test
    void aTransactionOfPlainJdbcHasNoName() throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("insert into entry (id) values (1)");
            assertThat(spy(sql).on("insert").first().transaction().orElseThrow())
                    .hasToString("transaction, still active");
            connection.commit();
        }

        assertThat(spy(sql).on("insert")
                        .committed()
                        .first()
                        .transaction()
                        .orElseThrow()
                        .name())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "rollback, SQL text has begun or ended a transaction",
        "create table if not exists other (id int), also changed the schema"
    })
    void whatMayEndATransactionUnseenIsRefused(String text, String cause) throws SQLException {
        try (Connection connection = pool.getConnection();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("insert into entry (id) values (1)");
            statement.execute(text);
            connection.rollback();
        }

        assertThat(refusalOf(() -> spy(sql).on("insert").rolledBack().verify())).contains(cause);
    }

    @Test
    void aFailedBatchIsGoneButAValueStaysBound() throws SQLException {
        spy(sql).on("insert")
                .raises(new BatchUpdateException("The disk is full.", new int[0]))
                .then()
                .callsOriginal();
        try (Connection connection = pool.getConnection();
                PreparedStatement insert = connection.prepareStatement("insert into entry (note, id) values (?, ?)")) {
            insert.setString(1, "import");
            insert.setInt(2, 1);
            insert.addBatch();
            assertThatThrownBy(insert::executeBatch).hasMessage("The disk is full.");
            insert.setInt(2, 2);
            insert.addBatch();
            insert.executeBatch();
        }

        assertThat(jdbc.queryForList("select id from entry", Integer.class)).containsExactly(2);
        assertThat(spy(sql).on("insert").last().arguments().get(1)).isEqualTo(List.of(List.of("import", 2)));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '~', textBlock = """
            with a as (select 1) select * from a                                       | other select
            with a as (select 1) (select * from a)                                     | other select
            with gone as (delete from a returning id) select * from gone               | other select delete
            with a as (select 1) update b set c = 1                                    | other update
            select id from final table (insert into a values (1))                      | select insert
            insert into a select * from b                                              | insert
            insert into a values (1) on conflict (id) do update set b = 2              | insert update
            insert into a values (1) on conflict do nothing                            | insert
            insert into a values (1) on duplicate key update b = 2                     | insert update
            merge into a key (id) values (1)                                           | other insert update
            merge into a using b on c when matched then delete when not matched then insert (d) values (1) | other insert delete
            replace into a values (1)                                                  | other insert update delete
            select 1; delete from a                                                    | select delete
            select * from a for update                                                 | select
            select * from a for no key update                                          | select
            select (insert('a', 1, 1, 'b')), (replace(a, 'b', 'c')) from a             | select
            select '; delete', $$; delete$$, E'\\'; delete' /* ; delete */ -- ; delete | select
            select ("delete"), (`update`), ([insert]) from a                           | select
            alter table a add foreign key (b) references c (d) on delete cascade       | other
            explain delete from a                                                      | other
            """)
    void aStatementIsFoundByEachKindOfWorkInIt(String text, String kinds) {
        CrispyWorld.reset();
        spy(sql).onAnyMethod().raises(new SQLException("Not run."));
        assertThatThrownBy(() -> jdbc.execute(text)).hasRootCauseMessage("Not run.");

        assertThat(Stream.of("other", "select", "insert", "update", "delete")
                        .filter(kind -> spy(sql).on(kind).count() == 1))
                .containsExactly(kinds.split(" "));
        assertThat(namesOf(spy(sql))).containsExactly(kinds.split(" ", -1)[0]);
    }

    @Test
    void aMixedBatchIsOneEntryThatAStubOfAnyKindFails() {
        jdbc.batchUpdate("insert into entry (id) values (1) -- first", "delete from entry");
        assertThat(spy(sql).on("delete").first()).isSameAs(spy(sql).on("insert").first());
        assertThat(spy(sql).countReceived("delete")).isOne();

        spy(sql).on("delete").raises(new SQLException("Locked."));
        assertThatThrownBy(() -> jdbc.batchUpdate("insert into entry (id) values (2)", "delete from entry"))
                .hasRootCauseMessage("Locked.");
    }
}
