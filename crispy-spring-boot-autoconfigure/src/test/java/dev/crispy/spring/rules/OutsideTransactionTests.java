package dev.crispy.spring.rules;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispyDouble;
import dev.crispy.testing.Jupiter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.transaction.PlatformTransactionManager;
import org.springframework.transaction.ReactiveTransactionManager;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.event.TransactionalEventListener;
import org.springframework.transaction.support.TransactionTemplate;

/** What {@code crispy.rules.outside-transactions} finds, and what it leaves alone. */
class OutsideTransactionTests {
    private static final String FINDING =
            "ran inside the transaction of Orders.place.\n  mailer.send(\"placed\")\n    at Orders.place\n";

    interface Mailer {
        void send(String text);
    }

    static class SmtpMailer implements Mailer {
        @Override
        public void send(String text) {}
    }

    static class Orders {
        @Autowired
        Mailer mailer;

        @Autowired
        ApplicationEventPublisher events;

        @Autowired
        PlatformTransactionManager manager;

        @Transactional
        public void place() {
            mailer.send("placed");
        }

        public void placeInATemplate() {
            new TransactionTemplate(manager).executeWithoutResult(status -> mailer.send("placed"));
        }

        @Transactional
        public void placeProperly() {
            events.publishEvent("placed");
        }

        @Transactional(propagation = Propagation.SUPPORTS)
        public void remind() {
            mailer.send("reminder");
        }

        @TransactionalEventListener
        public void thank(String event) {
            mailer.send(event);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableTransactionManagement
    @Import(Orders.class)
    static class Application {
        @Bean
        Mailer mailer() {
            return new SmtpMailer();
        }

        @Bean
        DataSourceTransactionManager transactionManager() {
            return new DataSourceTransactionManager(new DriverManagerDataSource("jdbc:h2:mem:"));
        }
    }

    @SpringJUnitConfig(Application.class)
    @TestPropertySource(
            properties = {"crispy.rules.outside-transactions=mailer", "crispy.rules.no-repeated-queries=true"})
    static class Scenario {
        static Consumer<Orders> work;

        @Test
        void works(@Autowired Orders orders) {
            work.accept(orders);
        }
    }

    @Transactional
    static class InItsOwnTransaction extends Scenario {}

    static class Mocking extends Scenario {
        @MockitoBean
        Mailer mailer;
    }

    static class WithADouble extends Scenario {
        @CrispyDouble
        Mailer mailer;
    }

    @Test
    void aCallInsideATransactionFailsItsTest() {
        assertThat(run(Orders::place, Scenario.class).onlyFailure()).isEqualTo("""
                crispy.rules.outside-transactions: a call that cannot be rolled back ran inside the transaction of Orders.place.
                  mailer.send("placed")
                    at Orders.place
                  Publish an event, and make the call in a @TransactionalEventListener, which runs after the commit.
                  To accept it, add Orders.place to crispy.rules.except.""");
    }

    @ParameterizedTest
    @ValueSource(classes = {InItsOwnTransaction.class, Mocking.class, WithADouble.class})
    void soItDoesInOtherKindsOfTests(Class<?> test) {
        assertThat(run(Orders::place, test).onlyFailure()).contains(FINDING);
        assertThat(run(Orders::placeInATemplate, test).onlyFailure())
                .contains("the transaction of Orders.placeInATemplate.");
    }

    @ParameterizedTest
    @ValueSource(classes = {Scenario.class, InItsOwnTransaction.class, Mocking.class})
    void aCallAfterTheCommitOrInNoTransactionOfTheApplicationIsNoFinding(Class<?> test) {
        RuleRun run = run(
                orders ->
                        List.<Runnable>of(orders::placeProperly, orders::remind).forEach(Runnable::run),
                test);

        run.tests().assertPassed(1);
        assertThat(run.report()).isEmpty();
    }

    static class InItsOwnTemplate extends Scenario {
        @Test
        @Override
        void works(@Autowired Orders orders) {
            new TransactionTemplate(manager).executeWithoutResult(status -> work.accept(orders));
        }

        @Autowired
        PlatformTransactionManager manager;
    }

    @Test
    void aTemplateInTheTestIsTheTestsOwnTransactionToo() {
        run(Orders::remind, InItsOwnTemplate.class).tests().assertPassed(1);
        assertThat(run(Orders::place, InItsOwnTemplate.class).onlyFailure()).contains(FINDING);
    }

    @TestPropertySource(properties = "family=shared")
    static class Lending extends Scenario {}

    static class Borrowing extends Lending {
        @MockitoBean
        Mailer mailer;
    }

    @Test
    void aBorrowedMockCountsAndAPlaceStandsOnceInTheReport() {
        List<Orders> used = new ArrayList<>();
        Scenario.work = orders -> {
            orders.place();
            used.add(orders);
        };

        RuleRun run = RuleRun.of(() -> Jupiter.run(
                Map.of("junit.jupiter.extensions.autodetection.enabled", "true", "crispy.share-contexts", "true"),
                Lending.class,
                Borrowing.class));

        assertThat(used.get(1)).isSameAs(used.get(0));
        assertThat(run.tests().failures()).hasSize(2);
        assertThat(run.report())
                .containsExactly(
                        "Crispy's rules: findings in 1 place.",
                        "outside-transactions, in 2 tests, such as Lending.works: a call that cannot be rolled back ran inside the transaction of Orders.place.",
                        "  mailer.send(\"placed\")",
                        "    at Orders.place",
                        "This line accepts today's findings, so that only new ones count:",
                        "crispy.rules.except=Orders.place");
    }

    @TestPropertySource(
            properties = {
                "crispy.rules.outside-transactions=*$Mailer,mailSender",
                "crispy.rules.except=*.Orders.placeInATemplate"
            })
    static class Excepting extends Scenario {}

    @Test
    void aLambdaIsExceptedWithItsMethodAndANameThatMatchesNothingIsReported() {
        RuleRun run = run(Orders::placeInATemplate, Excepting.class);

        run.tests().assertPassed(1);
        assertThat(run.report()).endsWith("outside-transactions names mailSender, which matched no bean in this run.");
        assertThat(run(Orders::place, Excepting.class).onlyFailure()).contains(FINDING);
    }

    @ContextConfiguration(classes = Reactive.Manager.class)
    static class Reactive extends Scenario {
        static class Manager {
            @Bean
            ReactiveTransactionManager reactiveManager() {
                return Mockito.mock(ReactiveTransactionManager.class);
            }
        }
    }

    @Test
    void aTestUnderAReactiveManagerIsCountedAsNotJudged() {
        RuleRun run = run(Orders::placeInATemplate, Reactive.class);

        run.tests().assertPassed(1);
        assertThat(run.report())
                .last()
                .asString()
                .startsWith(
                        "outside-transactions could not judge 1 test, Reactive.works: the context has a reactive transaction manager");
    }

    @ParameterizedTest
    @CsvSource({
        "mode=warn, Write fail or report.",
        "no-repeated-queries=often, Cannot use crispy.rules.no-repeated-queries=\"often\"",
        "except=Importer.run(), it is no qualified name of a method"
    })
    void aMalformedValueStopsTheContext(String property, String message) {
        new org.springframework.boot.test.context.runner.ApplicationContextRunner()
                .withUserConfiguration(dev.crispy.spring.CrispyAutoConfiguration.class)
                .withPropertyValues("crispy.rules." + property)
                .run(context -> assertThat(context).getFailure().hasMessageContaining(message));
    }

    private static RuleRun run(Consumer<Orders> work, Class<?> test) {
        Scenario.work = work;
        return RuleRun.of(test);
    }
}
