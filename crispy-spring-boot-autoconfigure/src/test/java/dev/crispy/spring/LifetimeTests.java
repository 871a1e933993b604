package dev.crispy.spring;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.twice;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.Crispy;
import dev.crispy.api.Calls;
import dev.crispy.api.Spy;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.testing.Jupiter;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Primary;
import org.springframework.context.annotation.Scope;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ContextCustomizerFactories;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** How long things last in a Spring test, with and without the extension. */
class LifetimeTests {
    static final List<String> EVENTS = new CopyOnWriteArrayList<>();

    static final class Pool implements AutoCloseable {
        String take() {
            return "real";
        }

        @Override
        public void close() {
            EVENTS.add("closed");
        }
    }

    static final class Flags {
        static boolean isOn() {
            return false;
        }
    }

    interface Ticket {
        String code();
    }

    interface Product {
        String code();
    }

    @Configuration(proxyBeanMethods = false)
    @Import({MailApplication.class, Pool.class})
    static class Application {
        @Bean
        @Scope("prototype")
        Ticket ticket() {
            return doubleOf(Ticket.class, Map.of("code", "of the context"));
        }

        @Bean
        FactoryBean<Product> product() {
            return new FactoryBean<>() {
                @Override
                public Product getObject() {
                    return doubleOf(Product.class, Map.of("code", "of the context"));
                }

                @Override
                public Class<?> getObjectType() {
                    return Product.class;
                }
            };
        }

        @Bean
        @Primary
        Mailer firstMailer() {
            return new Mailer();
        }
    }

    @SpringJUnitConfig(Application.class)
    static class BeanMethods {
        static final List<Ticket> TICKETS = new ArrayList<>();

        @RepeatedTest(3)
        void makeThingsThatLastWithTheContext(ApplicationContext context) {
            TICKETS.add(context.getBean(Ticket.class));
            TICKETS.add(CompletableFuture.supplyAsync(() -> context.getBean(Ticket.class))
                    .join());

            assertThat(TICKETS).extracting(Ticket::code).containsOnly("of the context");
            assertThat(context.getBean(Product.class).code()).isEqualTo("of the context");
        }
    }

    @Test
    void whatABeanMethodMakesLastsForAnyScopeAndOnAnyThread() {
        Jupiter.run(BeanMethods.class).assertPassed(3);
    }

    @SpringJUnitConfig(Application.class)
    @TestPropertySource(properties = "dirtied=true")
    static class Dirtying {
        @CrispySpy(callThrough = false)
        Pool pool;

        @Test
        @DirtiesContext
        void expectsNoShutdown() {
            spy(pool).on("close").expect(never());
        }
    }

    @Test
    void aShutdownIsNoPartOfTheTestThatDirtiedTheContext() {
        EVENTS.clear();

        Jupiter.run(Dirtying.class).assertPassed(1);

        assertThat(EVENTS).containsExactly("closed");
    }

    @SpringJUnitConfig(Application.class)
    static class Silencing {
        static Pool seen;

        @CrispySpy(callThrough = false)
        Pool pool;

        @AfterAll
        static void isStillSilent() {
            assertThat(seen.take()).isNull();
        }

        @Test
        void remembersTheBean() {
            assertThat(pool.take()).isNull();
            remember(pool);
        }

        static void remember(Pool pool) {
            seen = pool;
        }
    }

    @Test
    void aSilencedFieldHoldsBetweenTheTestsOfItsClassAndNoLonger() {
        Jupiter.run(Silencing.class).assertPassed(1);

        assertThat(Silencing.seen.take()).isEqualTo("real");
    }

    @SpringJUnitConfig(Application.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class Skipping {
        final Runnable job = doubleOf(Runnable.class);
        final Calls<Object> run = spy(job).on("run").expect(once());

        @Test
        @Disabled("its instance is made all the same")
        void a() {}

        @RepeatedTest(50)
        void b() {
            job.run();
            assertThat(run.count()).isOne();
        }
    }

    @SpringJUnitConfig(Application.class)
    static class StubbingInAField {
        final Spy<?> flags = spyInto(Flags.class).stub("isOn", true);

        static Stream<Ticket> tickets() {
            return Stream.generate(() -> doubleOf(Ticket.class, Map.of("code", "of the source")))
                    .limit(50);
        }

        @ParameterizedTest
        @MethodSource("tickets")
        @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        void seesItsOwn(Ticket ticket) {
            assertThat(ticket.code() + Flags.isOn()).isEqualTo("of the sourcetrue");
            assertThat(flags.countReceived("isOn")).isOne();
        }
    }

    @SpringJUnitConfig(Application.class)
    static class Bystander {
        @RepeatedTest(100)
        void seesNoStub() {
            assertThat(Flags.isOn()).isFalse();
        }
    }

    @Test
    void eachNodeOwnsWhatItMakesWithoutTheExtensionToo() {
        Jupiter.run(Skipping.class).assertPassed(50);
        Jupiter.runInParallel(8, Skipping.class, StubbingInAField.class, Bystander.class)
                .assertPassed(200);
    }

    @SpringJUnitConfig(Application.class)
    abstract static class Contract {
        @Nested
        @TestInstance(TestInstance.Lifecycle.PER_CLASS)
        class Inherited {
            @BeforeAll
            void stub(@Autowired Pool pool) {
                spy(pool).stub("take", "for the class");
            }

            @RepeatedTest(2)
            void usesTheSubclasssSpy(
                    @Autowired Pool pool,
                    @Autowired @CrispySpy("bulkMailer") Mailer mailer,
                    ApplicationContext context) {
                assertThat(pool.take()).isEqualTo("for the class");
                assertThat(mailer).isSameAs(context.getBean("bulkMailer")).matches(Crispy::isSpied);
            }
        }
    }

    static class Implementation extends Contract {
        @CrispySpy
        Pool pool;
    }

    @SpringJUnitConfig(Application.class)
    static class Constructing {
        private final Mailer mailer;

        @Autowired
        Constructing(@CrispySpy("bulkMailer") Mailer mailer) {
            this.mailer = mailer;
            spy(mailer).stub("ping", "stubbed");
            mailer.ping();
        }

        @RepeatedTest(2)
        void keepsTheConstructorsStubAndCall(
                @CrispySpy(value = "bulkMailer", except = "send") Mailer same, @Autowired Mailer primary) {
            assertThat(same.ping() + primary.ping()).isEqualTo("stubbedpong");
            spy(mailer).on("ping").verify(twice());
        }
    }

    @Test
    void aSpyWorksFromTheMomentItIsInjectedAndKeepsItsNameWhoeverResolvesIt() {
        Jupiter.run(Implementation.class, Constructing.class).assertPassed(4);
    }

    @SpringJUnitConfig(MailApplication.class)
    @ContextCustomizerFactories(
            factories = {},
            mergeMode = ContextCustomizerFactories.MergeMode.REPLACE_DEFAULTS)
    static class NoCustomizers {
        @Test
        void runs(@Autowired Mailer mailer) {
            assertThat(mailer.ping()).isEqualTo("pong");
        }
    }

    static class NoCustomizersButASpy extends NoCustomizers {
        @CrispySpy
        Mailer mailer;
    }

    @Test
    void replacingTheCustomizersFailsOnlyATestThatWantsASpy() {
        Jupiter.run(NoCustomizers.class).assertPassed(1);

        assertThat(Jupiter.run(NoCustomizersButASpy.class).onlyFailure())
                .hasMessage(
                        "Cannot use @CrispySpy on field NoCustomizersButASpy.mailer: Crispy is not in the application context. Give @ContextCustomizerFactories mergeMode = MERGE_WITH_DEFAULTS.");
    }

    @SpringJUnitConfig(StartingAThread.Nothing.class)
    @DirtiesContext
    static class StartingAThread {
        static ExecutorService pool;
        static WeakReference<Object> beans;

        @Configuration(proxyBeanMethods = false)
        static class Nothing {}

        @Test
        void startsIt(ApplicationContext context) throws Exception {
            beans = new WeakReference<>(context.getAutowireCapableBeanFactory());
            pool.submit(() -> {}).get();
        }
    }

    @Test
    void aThreadThatATestStartedDoesNotKeepItsContextAlive() {
        StartingAThread.pool = Executors.newFixedThreadPool(2);
        try {
            Jupiter.run(StartingAThread.class).assertPassed(1);
            WeakReference<Object> first = StartingAThread.beans;
            // Spring and JUnit remember the latest context.
            Jupiter.run(StartingAThread.class).assertPassed(1);
            System.gc();

            assertThat(first.get()).isNull();
        } finally {
            StartingAThread.pool.shutdown();
        }
    }
}
