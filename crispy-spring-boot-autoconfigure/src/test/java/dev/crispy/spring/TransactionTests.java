package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.crispy.CrispyWorld;
import dev.crispy.api.Calls;
import dev.crispy.api.Trace;
import dev.crispy.api.Transaction;
import dev.crispy.api.Transaction.Status;
import dev.crispy.spring.CrispySpy.Position;
import dev.crispy.spring.fixtures.clinic.Clinic;
import dev.crispy.spring.fixtures.clinic.Desk;
import dev.crispy.spring.fixtures.clinic.Owner;
import dev.crispy.spring.fixtures.clinic.Owners;
import dev.crispy.spring.fixtures.clinic.Post;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.TransactionException;
import org.springframework.transaction.UnexpectedRollbackException;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.transaction.support.TransactionTemplate;

@SpringBootTest(classes = Clinic.class, webEnvironment = WebEnvironment.RANDOM_PORT)
class TransactionTests {
    private static final Duration SOON = Duration.ofSeconds(30);

    @CrispySpy
    Desk desk;

    @CrispySpy
    Post post;

    @CrispySpy
    Owners owners;

    @Autowired
    JdbcTemplate jdbc;

    @BeforeEach
    void emptyTheTable() {
        jdbc.update("delete from pets");
        jdbc.update("delete from owners");
    }

    private Calls<?> sent(String text) {
        return spy(post).on("send").with(text);
    }

    @Test
    void tellsACommitFromARollback() {
        post.send("outside");
        desk.required(() -> post.send("kept"));
        assertThatThrownBy(() -> desk.required(() -> fail("lost"))).hasMessage("lost");

        assertThat(spy(post).on("send").outsideTransaction().arguments(String.class))
                .containsExactly("outside");
        assertThat(spy(post).on("send").inTransaction().arguments(String.class)).containsExactly("kept", "lost");
        assertThat(spy(post).on("send").committed().arguments(String.class)).containsExactly("kept");
        assertThat(spy(post).on("send").rolledBack().arguments(String.class)).containsExactly("lost");
        assertThat(failureOf(() -> sent("lost").committed().verify(once())))
                .contains(
                        "in a committed transaction once, but it was never received that way",
                        "it ran in transaction Desk.required, rolled back");
        assertThat(failureOf(() -> sent("kept").inTransaction().verify(never())))
                .contains("transaction Desk.required, committed");
    }

    @Test
    void givesTheCallsOfOneTransactionTheSameOne() {
        desk.required(() -> {
            post.send("first");
            assertThat(sent("first").first().transaction().orElseThrow().status())
                    .isEqualTo(Status.ACTIVE);
            desk.required(() -> post.send("second"));
        });
        desk.countPets();

        Transaction joined = sent("first").first().transaction().orElseThrow();
        Transaction reading = spy(desk).on("countPets").first().transaction().orElseThrow();
        assertThat(sent("second").first().transaction()).contains(joined);
        assertThat(joined).isNotEqualTo(reading);
        assertThat(List.of(joined, reading))
                .extracting(Transaction::name, Transaction::isReadOnly, Transaction::status)
                .containsExactly(
                        tuple(Desk.class.getName() + ".required", false, Status.COMMITTED),
                        tuple(Desk.class.getName() + ".countPets", true, Status.COMMITTED));
    }

    @Test
    void followsSuspensionAndDrawsEachTransaction() {
        Trace trace = CrispyWorld.trace(() -> assertThatThrownBy(() -> desk.required(() -> {
                    desk.requiresNew(() -> post.send("new"));
                    desk.notSupported(() -> post.send("none"));
                    fail("resumed");
                }))
                .hasMessage("resumed"));

        sent("new").committed().verify(once());
        sent("none").outsideTransaction().verify(once());
        sent("resumed").rolledBack().verify(once());
        assertThat(trace.withTransactions().outline()).isEqualTo("""
                transaction, rolled back
                  desk.required threw IllegalStateException
                    transaction, committed
                      desk.requiresNew
                        post.send
                    desk.notSupported
                      post.send
                    post.send
                """);
        assertThat(trace.withTransactions().toString()).contains("post.send(\"none\")  [outside the transaction]");
        assertThat(trace.withTransactions().toMermaid()).contains(" as transaction", ": rolled back", ": committed");
        assertThat(trace + trace.outline() + trace.toMermaid()).doesNotContain("rolled back", "committed");
    }

    @Test
    void aRollbackOnlyMarkAndAFailedCommitAreRollbacks() {
        assertThatThrownBy(() -> desk.required(() -> assertThatThrownBy(() -> desk.required(() -> fail("marked")))
                        .hasMessage("marked")))
                .isInstanceOf(UnexpectedRollbackException.class);
        owners.save(new Owner("Ann", "1"));
        assertThatThrownBy(() -> desk.required(() -> owners.save(new Owner("Bob", "1"))))
                .isInstanceOf(DataIntegrityViolationException.class);

        sent("marked").rolledBack().verify(once());
        assertThat(spy(owners).on("save").committed().argument(Owner.class)).hasToString("Ann 1");
        assertThat(spy(owners).on("save").rolledBack().argument(Owner.class)).hasToString("Bob 1");
    }

    @Test
    void aRepositoryRunsInTheTransactionThatItsAdviceBegins() {
        Trace trace = CrispyWorld.trace(() -> owners.save(new Owner("Ann", "1")));

        spy(owners).on("save").committed().verify(once());
        assertThat(trace.withTransactions().outline()).isEqualTo("owners.save\n  transaction, committed\n");
    }

    @Test
    void soDoesAMethodOfAFragment() {
        owners.archive();
        desk.required(owners::export);

        spy(owners).on("archive").committed().verify(once());
        spy(owners).on("export").outsideTransaction().verify(once());
    }

    @Test
    void aListenerAfterTheCommitIsOutside(@Autowired ApplicationEventPublisher events) {
        spy(post).on("confirm").answers(call -> {
            assertThat(TransactionSynchronizationManager.isActualTransactionActive())
                    .isTrue();
            desk.requiresNew(() -> post.send("its own"));
            return null;
        });

        desk.required(() -> events.publishEvent(new Post.Booked()));

        spy(post).on("confirm").outsideTransaction().verify(once());
        sent("its own").committed().verify(once());
    }

    @Test
    void awaitReturnsOnlyOnceTheDataCanBeRead() {
        CompletableFuture<Void> mayCommit = new CompletableFuture<>();
        CompletableFuture<Void> work = CompletableFuture.runAsync(() -> desk.required(() -> {
            owners.save(new Owner("Ann", "1"));
            mayCommit.join();
        }));
        spy(owners).on("save").await(SOON);

        assertThat(failureOf(() -> spy(owners).on("save").committed().await(Duration.ofMillis(20))))
                .contains("still active");
        CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(() -> mayCommit.complete(null));
        spy(owners).on("save").committed().await(SOON);

        assertThat(jdbc.queryForList("select name from owners", String.class)).containsExactly("Ann");
        work.join();
    }

    @Test
    void aStubCanDependOnTheTransactionButNotOnItsEnd() {
        spy(post).on("send").inTransaction().raises(new IllegalStateException("too early"));
        sent("outside").outsideTransaction().expect(once());

        post.send("outside");
        assertThatThrownBy(() -> desk.required(() -> post.send("inside"))).hasMessage("too early");
        assertThat(refusalOf(() -> spy(post).on("send").committed().doesNothing()))
                .contains("before the transaction ends");
    }

    @Test
    @Transactional
    void refusesChecksInTheTestsOwnTransaction() {
        desk.required(() -> post.send("joined"));
        desk.requiresNew(() -> post.send("new"));

        sent("new").committed().verify(once());
        assertThat(refusalOf(() -> sent("joined").committed().verify(never())))
                .contains("the test's own @Transactional");
        assertThat(refusalOf(() -> sent("joined").inTransaction().verify(once())))
                .contains("the test's own @Transactional");
    }

    @Test
    void refusesACallUnderAManagerThatIsNoBean(@Autowired DataSource dataSource) {
        new TransactionTemplate(new DataSourceTransactionManager(dataSource))
                .executeWithoutResult(status -> post.send("hidden"));

        assertThat(refusalOf(() -> sent("hidden").inTransaction().verify(never())))
                .contains("did not see begin");
        assertThat(refusalOf(() -> CrispyWorld.trace().withTransactions().outline()))
                .startsWith(
                        "Cannot outline the transaction of post.send(\"hidden\"): it ran in a transaction that Crispy did not see begin.");
    }

    @Test
    void committedCallsAreTheRowsThatTheDatabaseHas() {
        Random random = new Random(7);
        AtomicInteger names = new AtomicInteger();
        for (int i = 0; i < 150; i++) {
            nest(random, names, 0);
        }

        assertThat(spy(owners).on("save").rolledBack().count()).isGreaterThan(50);
        assertThat(spy(owners).on("save").committed().arguments(Owner.class))
                .hasSizeGreaterThan(50)
                .map(Owner::toString)
                .containsExactlyInAnyOrderElementsOf(
                        jdbc.queryForList("select name || ' ' || phone from owners", String.class));
    }

    /** Each level saves, nests, and may fail. Its caller swallows the failure or not. */
    private void nest(Random random, AtomicInteger names, int depth) {
        List<Consumer<Runnable>> propagations =
                List.of(desk::required, desk::required, desk::requiresNew, desk::notSupported);
        try {
            propagations.get(random.nextInt(propagations.size())).accept(() -> {
                for (int steps = 1 + random.nextInt(3); steps > 0; steps--) {
                    if (depth < 3 && random.nextBoolean()) {
                        nest(random, names, depth + 1);
                    } else {
                        // A phone number that is too long makes the commit fail.
                        String name = "o" + names.incrementAndGet();
                        owners.save(new Owner(name, random.nextInt(12) == 0 ? name.repeat(200) : name));
                    }
                }
                if (random.nextInt(5) == 0) {
                    throw new IllegalStateException();
                }
            });
        } catch (IllegalStateException | TransactionException | DataAccessException failure) {
            if (depth > 0 && random.nextBoolean()) {
                throw failure;
            }
        }
    }

    private void fail(String text) {
        post.send(text);
        throw new IllegalStateException(text);
    }

    @Nested
    class OutsideTheAdvice {
        @CrispySpy(position = Position.OUTSIDE_ADVICE)
        Desk outside;

        @Test
        void aCallHasTheTransactionThatItsOwnCodeRunsIn() {
            outside.required(() -> {
                outside.notSupported(() -> {});
                outside.later().join();
                outside.laterInItsOwn().join();
            });

            spy(outside).on("required").committed().verify(once());
            spy(outside).on("notSupported").outsideTransaction().verify(once());
            spy(outside).on("later").outsideTransaction().verify(once());
            assertThat(spy(outside)
                            .on("laterInItsOwn")
                            .committed()
                            .await(SOON)
                            .transaction()
                            .orElseThrow()
                            .name())
                    .endsWith("laterInItsOwn");
        }
    }
}
