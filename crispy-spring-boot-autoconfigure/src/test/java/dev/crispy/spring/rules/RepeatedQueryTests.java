package dev.crispy.spring.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.spring.fixtures.clinic.Clinic;
import dev.crispy.spring.fixtures.clinic.Desk;
import dev.crispy.spring.fixtures.clinic.Owner;
import dev.crispy.spring.fixtures.clinic.Owners;
import dev.crispy.testing.Jupiter;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.scheduling.annotation.Async;
import org.springframework.test.context.TestPropertySource;
import org.springframework.web.client.RestClient;

/** What {@code crispy.rules.no-repeated-queries} finds, and what it leaves alone. */
class RepeatedQueryTests {
    private static final List<String> NAMES = List.of("Ann", "Bob");

    static class Directory {
        @Autowired
        Owners owners;

        @Autowired
        JdbcClient jdbc;

        public void findEach(List<String> names) {
            names.forEach(name -> owners.findById(name));
        }

        public void findTwo() {
            owners.findById("Ann");
            owners.findById("Bob");
        }

        public void findByLiterals() {
            for (String name : NAMES) {
                jdbc.sql("with one as (select * from owners where name = '" + name + "') select phone from one")
                        .query()
                        .listOfRows();
            }
        }

        public void takeNumbers() {
            jdbc.sql("create sequence if not exists numbers").update();
            NAMES.forEach(name -> jdbc.sql("select next value for numbers, ?")
                    .param(name)
                    .query()
                    .listOfRows());
        }

        public CompletableFuture<Void> findOnAPool() {
            return CompletableFuture.runAsync(() -> NAMES.forEach(owners::findById));
        }

        @Async
        public CompletableFuture<String> findLater() {
            findEach(NAMES);
            return CompletableFuture.completedFuture("found");
        }
    }

    @SpringBootTest(
            classes = {Clinic.class, Directory.class},
            webEnvironment = WebEnvironment.RANDOM_PORT,
            properties = "crispy.rules.no-repeated-queries=true")
    abstract static class Base {
        @Autowired
        Directory directory;

        @Autowired
        Desk desk;

        @Autowired
        dev.crispy.spring.SpyRegistry spies;

        @Autowired
        Owners owners;

        @Value("${local.server.port}")
        int port;

        @BeforeEach
        void haveTwoOwners() {
            synchronized (Base.class) {
                NAMES.stream()
                        .filter(name -> !owners.existsById(name))
                        .forEach(name -> owners.save(new Owner(name, name)));
            }
        }

        void get(String path) {
            RestClient.create("http://127.0.0.1:" + port)
                    .get()
                    .uri(path)
                    .retrieve()
                    .toEntity(String.class);
        }
    }

    static class Scenario extends Base {
        static Consumer<Base> work;

        @Test
        void works() {
            work.accept(this);
        }
    }

    @Test
    void aLazyLoadInALoopFailsItsTestAndIsReported() {
        RuleRun run = run(test -> test.desk.countPets());

        assertThat(run.onlyFailure()).matches("""
                crispy.rules.no-repeated-queries: a query ran 2 times with different values, in one call to Desk.countPets.
                  select .* from pets .*=\\?
                    at Desk.countPets
                  Load the rows in one query, with a join fetch, an entity graph or an "in" clause.
                  To accept it, add Desk.countPets to crispy.rules.except.""");
        assertThat(run.report())
                .startsWith("Crispy's rules: findings in 1 place.")
                .endsWith("crispy.rules.except=Desk.countPets");
    }

    @Test
    void theLinesGoDownToTheLoop() {
        assertThat(run(test -> test.directory.findLater().join()).onlyFailure())
                .contains("\n    at Directory.findEach\n    at Directory.findEach\n    at Directory.findLater\n  Load");
    }

    @Test
    void valuesMayBeLiterals() {
        assertThat(run(test -> test.directory.findByLiterals()).onlyFailure())
                .contains("in one call to Directory.findByLiterals");
    }

    @Test
    void aRequestIsOneActionUntilItsResponseIsWritten() {
        assertThat(run(test -> test.get("/pets/by-owner")).onlyFailure())
                .contains("in one request to Reception.petsByOwner", "add Reception.petsByOwner to");
        assertThat(run(test -> test.get("/pets")).onlyFailure()).contains("in one call to Desk.countPets");
    }

    @Test
    void aPlaceThatOneTestReachesTwiceIsOneFinding() {
        assertThat(run(test -> List.of(1, 2).forEach(unused -> test.desk.countPets()))
                        .onlyFailure())
                .containsOnlyOnce("a query ran");
    }

    @Test
    void theRulesOwnSpiesChangeNoTraceThatATestCompares() {
        run(test -> {
                    test.directory.findTwo();
                    assertThat(CrispyWorld.trace().withTransactions().outline()).isEmpty();
                    test.spies.spyInto(Owners.class);
                    test.directory.findTwo();
                    assertThat(CrispyWorld.trace().outline()).isEqualTo("owners.findById\nowners.findById\n");
                    assertThat(test.spies.spiedBeanNames()).containsExactly("owners");
                })
                .tests()
                .assertPassed(1);
    }

    @Test
    void theseAreNoFindings() {
        RuleRun run = run(test -> {
            NAMES.forEach(test.owners::findById);
            NAMES.forEach(name -> test.directory.findEach(List.of(name)));
            test.desk.required(() -> NAMES.forEach(name -> test.directory.findEach(List.of(name))));
            test.desk.required(() -> test.owners
                    .findAll()
                    .forEach(owner -> assertThat(owner.pets()).isEmpty()));
            test.owners.saveAll(List.of(new Owner("Ann", "Ann"), new Owner("Bob", "Bob")));
            test.directory.findEach(List.of("Ann", "Ann"));
            test.directory.findTwo();
            test.directory.takeNumbers();
        });

        run.tests().assertPassed(1);
        assertThat(run.report()).isEmpty();
    }

    static class WithLoopsAroundIt extends Base {
        @BeforeEach
        @AfterEach
        void loop() {
            desk.countPets();
        }

        @Test
        void counts() {
            assertThat(owners.count()).isEqualTo(2);
        }
    }

    @Test
    void norIsTheSetUpOrTheCleanUp() {
        RuleRun.of(WithLoopsAroundIt.class).tests().assertPassed(1);
    }

    @Test
    void aTestThatHasFailedKeepsItsOwnFailure() {
        RuleRun run = run(test -> {
            test.desk.countPets();
            throw new IllegalStateException("Its own.");
        });

        assertThat(run.tests().onlyFailure())
                .hasMessage("Its own.")
                .satisfies(failure -> assertThat(failure.getSuppressed()).hasSize(1));
        assertThat(run.report()).endsWith("crispy.rules.except=Desk.countPets");
    }

    @Test
    void aLoopOutsideAnyCallToABeanIsNotJudged() {
        RuleRun run = run(test -> test.directory.findOnAPool().join());

        run.tests().assertPassed(1);
        assertThat(run.report())
                .containsExactly(
                        "Crispy's rules: findings in 0 places.",
                        "no-repeated-queries could not judge 1 test, Scenario.works: Directory.findOnAPool repeated a query on a thread of its own,"
                                + " outside any call to a bean, so its tasks cannot be told apart.");
    }

    static class Crowd extends Base {
        @RepeatedTest(8)
        void loopsInEveryOtherRun(RepetitionInfo repetition) {
            directory.findEach(repetition.getCurrentRepetition() % 2 == 0 ? NAMES : List.of("Ann"));
        }
    }

    @Test
    void inAParallelRunOnlyTheGuiltyTestsFail() {
        RuleRun run = RuleRun.of(() -> Jupiter.runInParallel(4, Crowd.class));

        assertThat(run.tests().passed()).isEqualTo(4);
        assertThat(run.tests().failures()).hasSize(4);
        assertThat(run.report())
                .filteredOn(line -> line.startsWith("no-repeated-queries"))
                .singleElement()
                .asString()
                .startsWith("no-repeated-queries, in 4 tests, such as Crowd.loopsInEveryOtherRun: ");
    }

    @TestPropertySource(
            properties = {
                "crispy.rules.mode=report",
                "crispy.max-messages=20",
                "crispy.rules.except=*$Directory.findEach, dev.crispy.spring.fixtures.clinic.Reception.petsByOwner"
            })
    static class Reporting extends Base {
        @Test
        void hasOneNewFinding() {
            directory.findLater().join();
            get("/pets/by-owner");
            assertThat(desk.countPets()).isZero();
        }

        @Test
        void fillsTheLog() {
            IntStream.range(0, 20).forEach(unused -> assertThat(owners.count()).isEqualTo(2));
        }
    }

    @Test
    void inReportModeTestsPassAndKnownCasesStayInTheLastLine() {
        RuleRun run = RuleRun.of(Reporting.class);

        run.tests().assertPassed(2);
        assertThat(run.report())
                .startsWith("Crispy's rules: findings in 1 place.")
                .endsWith(
                        "no-repeated-queries could not judge 1 test, Reporting.fillsTheLog: sql passed crispy.max-messages; its later calls are missing.",
                        "This line accepts today's findings, so that only new ones count:",
                        "crispy.rules.except=*$Directory.findEach,Reception.petsByOwner,Desk.countPets");
    }

    private static RuleRun run(Consumer<Base> work) {
        Scenario.work = work;
        return RuleRun.of(Scenario.class);
    }
}
