package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.atMost;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.times;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import com.zaxxer.hikari.HikariDataSource;
import dev.crispy.CrispyWorld;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Trace;
import dev.crispy.spring.fixtures.clinic.Clinic;
import dev.crispy.spring.fixtures.clinic.Desk;
import dev.crispy.spring.fixtures.clinic.Owner;
import dev.crispy.spring.fixtures.clinic.Owners;
import java.io.Reader;
import java.io.StringReader;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import java.sql.SQLTransactionRollbackException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.h2.jdbc.JdbcConnection;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.PessimisticLockingFailureException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.web.client.RestClient;

@SpringBootTest(classes = Clinic.class, webEnvironment = WebEnvironment.RANDOM_PORT)
class SqlTests {
    @CrispySpy
    Sql sql;

    @CrispySpy
    Desk desk;

    @Autowired
    Owners owners;

    @Autowired
    JdbcClient jdbc;

    @Autowired
    DataSource dataSource;

    @BeforeEach
    void haveThreeOwners() {
        jdbc.sql("delete from pets").update();
        jdbc.sql("delete from owners").update();
        jdbc.sql("insert into owners (name, phone) values ('Ann', '1'), ('Bob', '2'), ('Cy', '3')")
                .update();
        CrispyWorld.reset();
    }

    @Test
    void aFailedCountFoldsTheLazyLoadsAndNamesTheirLine() {
        desk.countPets();

        spy(sql).on("select").verify(times(4));
        assertThat(failureOf(() -> spy(sql).on("select").verify(atMost(2))))
                .containsPattern("3 x select .* from pets .*=\\?    at Desk.countPets");
    }

    @Test
    void aFoldedCountNamesTheLoopAfterAnyAmountOfSetUp() {
        Runnable count = () -> jdbc.sql("select count(*) from owners").query().singleValue();
        IntStream.range(0, 200).forEach(unused -> count.run());
        Trace trace = CrispyWorld.trace(
                () -> desk.required(() -> List.of(count, count).forEach(Runnable::run)));

        assertThat(failureOf(() -> spy(sql).on("select").within(trace).verify(once())))
                .contains("""
                2 x select count(*) from owners    at SqlTests.aFoldedCountNamesTheLoopAfterAnyAmountOfSetUp
                        at SqlTests.aFoldedCountNamesTheLoopAfterAnyAmountOfSetUp
                        at Desk.required""");
    }

    @Test
    void aLazyLoadWhileJsonIsWrittenSaysSo(@Value("${local.server.port}") int port) {
        RestClient.create("http://127.0.0.1:" + port)
                .get()
                .uri("/pets/by-owner")
                .retrieve()
                .toEntity(String.class);

        assertThat(failureOf(() -> spy(sql).on("select").verify(once())))
                .containsPattern("3 x select .* from pets .*=\\?    while JSON was written")
                .doesNotContain("ttddyy");
    }

    @Test
    void aLongStatementKeepsItsTableAndItsConditionAndLooksLikeNoOther() {
        String joins = " left join pets p# on p#.owner_name = o.name";
        for (String last : List.of("left", "left", "inner", "inner")) {
            jdbc.sql("select o.name from owners o"
                            + IntStream.range(0, 6)
                                    .mapToObj(i -> joins.replace("#", String.valueOf(i)))
                                    .collect(Collectors.joining())
                            + joins.replace("#", "").replace("left", last) + " where o.phone = '1'")
                    .query()
                    .listOfRows();
        }

        assertThat(failureOf(() -> spy(sql).on("select").verify(once())))
                .containsPattern("1. 2 x select o.name from owners o left join .* … where o.phone = '1'    at")
                .containsPattern(
                        "2. 2 x select o.name from owners o left join .* … where o.phone = '1' /\\* variant 2, with: .* inner join pets p on");
    }

    @Test
    void anOutlineIsTheSameOnOneThreadAndOnTwo() {
        ExecutorService one = Executors.newSingleThreadExecutor();
        ExecutorService other = Executors.newSingleThreadExecutor();
        try {
            assertThat(List.of(one, other))
                    .allSatisfy(second -> assertThat(CrispyWorld.trace(() -> {
                                        one.submit(() -> jdbc.sql("update owners set phone = phone")
                                                        .update())
                                                .get();
                                        second.submit(() -> jdbc.sql("delete from pets")
                                                        .update())
                                                .get();
                                    })
                                    .outline())
                            .isEqualTo("sql.delete\nsql.update\n"));
        } finally {
            List.of(one, other).forEach(ExecutorService::shutdown);
        }
    }

    @Test
    void aStatementStandsUnderWhatCausedIt() {
        Trace trace = CrispyWorld.trace(() -> desk.required(() -> owners.save(new Owner("Dee", "4"))));

        assertThat(trace.withTransactions().outline()).isEqualTo("""
                transaction, committed
                  desk.required
                    sql.select
                  sql.insert
                """);
        assertThat(spy(sql).on("insert").committed().last().arguments().get(1)).isEqualTo(List.of("4", "Dee"));
        spy(sql).on("insert").rolledBack().verify(never());
    }

    @Test
    void aStatementHasTheSameTransactionAsTheCallThatRanIt() {
        desk.required(() -> jdbc.sql("delete from pets").update());

        assertThat(spy(sql).on("delete").first().transaction())
                .isPresent()
                .isEqualTo(spy(desk).on("required").first().transaction());
    }

    @Test
    void anEntityManagersOwnTransactionIsSeen(@Autowired jakarta.persistence.EntityManagerFactory factory) {
        try (jakarta.persistence.EntityManager entities = factory.createEntityManager()) {
            entities.getTransaction().begin();
            entities.persist(new Owner("Dee", "4"));
            entities.flush();
            entities.getTransaction().rollback();
        }

        spy(sql).on("insert").rolledBack().verify(once());
    }

    @Test
    void logsTheStatementsOfServerThreads(@Value("${local.server.port}") int port) {
        Trace trace = CrispyWorld.trace(() -> RestClient.create("http://127.0.0.1:" + port)
                .get()
                .uri("/pets")
                .retrieve()
                .toBodilessEntity());

        assertThat(spy(sql).on("select").within(trace).messages())
                .hasSize(4)
                .noneMatch(select -> select.thread() == Thread.currentThread());
    }

    @Test
    @Transactional
    void logsInATestsOwnTransaction() {
        assertThat(owners.count()).isEqualTo(3);

        spy(sql).on("select").verify(once());
        assertThat(refusalOf(() -> spy(sql).on("select").committed().verify(never())))
                .contains("the test's own @Transactional");
    }

    @Test
    void theFirstKeywordDecidesTheMethod() {
        jdbc.sql("/* delete */ -- insert\n (SeLeCt 1)").query().singleValue();
        jdbc.sql("UPDATE owners set phone = ? where name = ?")
                .params(null, "Ann")
                .update();
        jdbc.sql("with one as (select 1 n) select n from one").query().singleValue();

        assertThat(spy(sql).receivedMessages())
                .extracting(
                        ReceivedMessage::methodName,
                        message -> message.arguments().get(1))
                .containsExactly(
                        tuple("select", List.of()),
                        tuple("update", Arrays.asList(null, "Ann")),
                        tuple("other", List.of()));
    }

    @Test
    void aBatchIsOneEntryAndNoStreamIsRead() throws SQLException {
        Reader phone = new StringReader("5");
        try (Connection connection = dataSource.getConnection();
                PreparedStatement insert =
                        connection.prepareStatement("insert into owners (name, phone) values (?, ?)")) {
            insert.setString(2, "4");
            insert.setString(1, "Dee");
            insert.addBatch();
            insert.setString(1, "Eve");
            insert.setCharacterStream(2, phone);
            insert.addBatch();
            insert.executeBatch();

            assertThat(connection.unwrap(JdbcConnection.class)).isNotNull();
        }

        assertThat(spy(sql).on("insert").argument(Collection.class).toArray())
                .containsExactly(List.of("Dee", "4"), List.of("Eve", phone));
        assertThat(jdbc.sql("select phone from owners where name = 'Eve'")
                        .query(String.class)
                        .single())
                .isEqualTo("5");
        assertThat(dataSource).isExactlyInstanceOf(HikariDataSource.class);
    }

    @Test
    void logsTheDatabasesException() {

        assertThatThrownBy(
                        () -> jdbc.sql("update owners set phone = ?").param("1").update())
                .isInstanceOf(DataAccessException.class);

        assertThat(spy(sql).on("update").first().thrown()).containsInstanceOf(SQLException.class);
    }

    @Test
    void aStubMakesAStatementFailBeforeItRuns() {
        spy(sql).on("delete")
                .raises(new SQLTransactionRollbackException("deadlock", "40001"))
                .then()
                .callsOriginal();

        assertThatThrownBy(() -> jdbc.sql("delete from owners").update())
                .isInstanceOf(PessimisticLockingFailureException.class);
        assertThat(jdbc.sql("delete from owners").update()).isEqualTo(3);
        spy(sql).on("delete").verify(twice());
    }

    @Test
    void refusesOtherAnswersAndDirectCalls() {
        assertThat(refusalOf(() -> spy(sql).on("select").doesNothing())).contains("Use raises(...) or callsOriginal()");
        assertThat(refusalOf(() -> sql.select("select 1", List.of()))).contains("it only names statements");
    }
}
