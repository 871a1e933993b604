package dev.crispy.spring.sharing;

import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.logging.Logger;
import javax.xml.transform.TransformerFactory;
import org.aspectj.lang.annotation.Aspect;
import org.aspectj.lang.annotation.Before;
import org.aspectj.lang.annotation.Pointcut;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.SmartLifecycle;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** What most applications have, and what must therefore not keep a class from borrowing. */
@Tag("sharing")
class OrdinaryCodeTests {
    @Retention(RetentionPolicy.RUNTIME)
    @Component
    @interface UseCase {}

    @Retention(RetentionPolicy.RUNTIME)
    @Profile("!offline")
    @interface Online {}

    @Retention(RetentionPolicy.RUNTIME)
    @interface StaffOnly {}

    @Aspect
    static class Guard {
        @Pointcut("@annotation(dev.crispy.spring.sharing.OrdinaryCodeTests.StaffOnly)")
        void guarded() {}

        @Before("guarded()")
        public void check() {
            throw new SecurityException("No staff.");
        }
    }

    interface Fees {
        int flat();
    }

    abstract static class Client {
        protected StringBuilder connection;
        Logger log = Logger.getLogger("client");
    }

    static class RemoteFees extends Client implements Fees {
        @Override
        public int flat() {
            return 1;
        }
    }

    static class Visits {
        int count;
    }

    @UseCase
    @Online
    static class Rates extends Client {
        final StringJoiner asked = new StringJoiner(",");

        @StaffOnly
        public int of(String item) {
            return asked.add(item).length();
        }
    }

    record Till(Rates rates, Fees fees) {}

    /** It could look up only what is not overridden, so its count concerns no loan. */
    static class Dashboard {
        int views;

        @Autowired
        @Lazy
        Visits visits;

        @Autowired
        ObjectProvider<Visits> moreVisits;
    }

    /** Its worker waits for an order, and it has a new one after each pause. */
    static class Intake implements SmartLifecycle {
        private final BlockingQueue<String> orders = new LinkedBlockingQueue<>();
        private Thread worker;

        @Autowired
        Fees fees;

        @Override
        public void start() {
            worker = new Thread(this::drain);
            worker.setDaemon(true);
            worker.start();
        }

        @Override
        public void stop() {
            worker.interrupt();
            worker = null;
        }

        @Override
        public boolean isRunning() {
            return worker != null;
        }

        private void drain() {
            try {
                while (true) {
                    if (orders.poll(50, TimeUnit.MILLISECONDS) != null) {
                        fees.flat();
                    }
                }
            } catch (InterruptedException stopped) {
                // The context is paused or closed.
            }
        }
    }

    @Configuration
    @EnableAspectJAutoProxy
    @Import({Guard.class, Rates.class, RemoteFees.class, Till.class, Dashboard.class, Intake.class})
    static class Application {
        @Bean
        Visits visits() {
            return new Visits();
        }

        @Bean
        TransformerFactory xml() {
            return TransformerFactory.newInstance();
        }
    }

    @SpringJUnitConfig(Application.class)
    @ExtendWith(Sharing.class)
    abstract static class Base {
        @Autowired
        Till till;
    }

    static class Plain extends Base {
        @Test
        void changesWhatNoOverrideDependsOn(@Autowired Visits visits, @Autowired Dashboard dashboard) {
            visits.count++;
            dashboard.views++;
            System.setProperty("ordinary.library.build", "1f3a");
            System.setProperty(
                    TransformerFactory.class.getName(),
                    TransformerFactory.newDefaultInstance().getClass().getName());

            assertThatThrownBy(() -> till.rates().of("tea")).hasMessage("No staff.");
        }
    }

    static class MocksRates extends Base {
        @MockitoBean
        Rates rates;

        @Test
        void getsTheMock() {
            assertThat(till.rates().of("tea")).isZero();
        }
    }

    static class MocksFees extends Base {
        @MockitoBean
        Fees fees;

        @Test
        void getsTheMock() {
            assertThat(till.fees().flat()).isZero();
        }
    }

    @SpringJUnitConfig(Visits.class)
    static class Slice {
        @Test
        void makesSpringPauseTheOtherContext(@Autowired Visits visits) {
            assertThat(visits.count).isZero();
        }
    }

    static class MocksBoth extends MocksFees {
        @MockitoBean
        Rates rates;
    }

    @AfterEach
    void clearTheProperties() {
        List.of(
                        TransformerFactory.class.getName(),
                        "ordinary.library.build",
                        "ordinary.direct",
                        "ordinary.limits.perUser.ann")
                .forEach(System::clearProperty);
    }

    @Test
    void allBorrowOneContext() {
        Sharing.run(Plain.class, MocksFees.class, MocksRates.class, Slice.class, MocksBoth.class)
                .assertPassed(5);

        assertThat(contextsOf(Plain.class, MocksFees.class, MocksRates.class, MocksBoth.class))
                .hasSize(1);
    }

    @ConfigurationProperties("ordinary.limits")
    record Limits(Map<String, Integer> perUser) {}

    record Direct(String value) {
        Direct() {
            this(System.getProperty("ordinary.direct"));
        }
    }

    @SpringBootTest(classes = Reading.Application.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
    static class Reading {
        @Configuration(proxyBeanMethods = false)
        @EnableConfigurationProperties(Limits.class)
        @Import({Direct.class, Visits.class, RemoteFees.class})
        static class Application {}

        @Test
        void hasThePropertiesAsTheyAreNow(@Autowired Limits limits, @Autowired Direct direct) {
            assertThat(direct.value()).isEqualTo(System.getProperty("ordinary.direct"));
            assertThat(limits.perUser() == null).isEqualTo(System.getProperty("ordinary.limits.perUser.ann") == null);
        }
    }

    static class SetsOneThatCodeReads extends Reading {
        @MockitoBean
        Fees direct;

        @BeforeAll
        static void set() {
            System.setProperty("ordinary.direct", "on");
        }

        @AfterAll
        static void clear() {
            System.clearProperty("ordinary.direct");
        }
    }

    static class SetsOneThatBootBinds extends Reading {
        @MockitoBean
        Fees bound;

        @BeforeAll
        static void set() {
            System.setProperty("ordinary.limits.perUser.ann", "3");
        }
    }

    @Test
    void aSystemPropertyCountsHoweverTheStartLookedForIt() {
        Sharing.run(Reading.class, SetsOneThatCodeReads.class, SetsOneThatBootBinds.class)
                .assertPassed(3);
    }
}
