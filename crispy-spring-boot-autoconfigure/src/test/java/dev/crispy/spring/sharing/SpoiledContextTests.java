package dev.crispy.spring.sharing;

import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.crispy.testing.Jupiter;
import jakarta.annotation.PostConstruct;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.ClassOrderer;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** What becomes of a context whose borrower has changed a bean that can reach its mock. */
@Tag("sharing")
@ExtendWith(OutputCaptureExtension.class)
class SpoiledContextTests {
    static final List<WeakReference<Till>> STARTED = new ArrayList<>();

    static class Rates {
        int of(String item) {
            return 20;
        }
    }

    static class Fees {}

    static class Taxes {}

    static class Seeding {
        @PostConstruct
        void seed() {}
    }

    static class Till {
        private final Map<String, Integer> known = new HashMap<>();

        @Autowired
        Rates rates;

        int total(String item) {
            return known.computeIfAbsent(item, rates::of);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @Import({Rates.class, Fees.class, Taxes.class, Seeding.class})
    static class Application {
        @Bean
        Till till() {
            Till till = new Till();
            STARTED.add(new WeakReference<>(till));
            return till;
        }
    }

    @SpringJUnitConfig(Application.class)
    @ExtendWith(Sharing.class)
    abstract static class Base {
        @Autowired
        Till till;
    }

    static class APlain extends Base {
        @Test
        void hasTheRealBean() {
            assertThat(till.rates.of("tea")).isEqualTo(20);
        }
    }

    static class BSpoiler extends Base {
        @MockitoBean
        Rates rates;

        @RepeatedTest(2)
        void fillsTheMap() {
            Mockito.verifyNoInteractions(rates);
            assertThat(till.total("tea")).isZero();
            assertThat(till.rates).isSameAs(rates);
        }
    }

    static class CPlain extends APlain {}

    static class DSpoiler extends BSpoiler {}

    static class EPlain extends APlain {}

    static class MocksFees extends APlain {
        @MockitoBean
        Fees fees;
    }

    static class MocksTaxes extends APlain {
        @MockitoBean
        Taxes taxes;
    }

    static class MocksSeeding extends APlain {
        @MockitoBean
        Seeding seeding;
    }

    @AfterEach
    void closeTheContexts() {
        Sharing.closeAll();
        STARTED.clear();
    }

    @Test
    void itGoesOnServingTheKeyOfItsSpoiler() {
        Jupiter.run(
                        Sharing.with(ClassOrderer.DEFAULT_ORDER_PROPERTY_NAME, ClassOrderer.ClassName.class.getName()),
                        APlain.class,
                        BSpoiler.class,
                        CPlain.class,
                        DSpoiler.class,
                        EPlain.class)
                .assertPassed(7);

        assertThat(STARTED).hasSize(2);
        assertThat(contextsOf(APlain.class, BSpoiler.class, DSpoiler.class)).hasSize(1);
    }

    @Test
    void oneMoreStartOfTheLenderServesTheLaterClasses(CapturedOutput output) {
        Sharing.run(APlain.class, BSpoiler.class, MocksFees.class, MocksTaxes.class)
                .assertPassed(5);

        assertThat(STARTED).hasSize(2);
        assertThat(Sharing.reportIn(output))
                .startsWith("Context sharing: 2 contexts started, 2 saved (an estimate: about # seconds).")
                .contains(
                        "  # s for APlain: BSpoiler kept the running context, since after it till.known has changed since the start.")
                .endsWith("crispy.share-contexts.trust=till");
    }

    @Test
    void theLenderIsNotStartedForAClassThatCouldNotBorrowIt() {
        Sharing.run(APlain.class, BSpoiler.class, MocksSeeding.class).assertPassed(4);

        assertThat(STARTED).hasSize(2);
    }

    @Test
    void onceItIsClosedItsBeansCanBeCollected() {
        Sharing.run(APlain.class, BSpoiler.class).assertPassed(3);

        Sharing.closeAll();

        await().until(() -> {
            System.gc();
            return STARTED.get(0).refersTo(null);
        });
    }

    static class Greeter {
        private String greeting;

        String name() {
            return "real";
        }

        String greet() {
            greeting = greeting == null ? "hello " + name() : greeting;
            return greeting;
        }
    }

    @SpringJUnitConfig({Greeter.class, Fees.class})
    @ExtendWith(Sharing.class)
    static class Lending {
        @Test
        void starts(@Autowired Greeter greeter) {
            assertThat(greeter.name()).isEqualTo("real");
        }
    }

    static class Spying extends Lending {
        @MockitoSpyBean
        Greeter spied;

        @AfterEach
        void remembersTheStub() {
            Mockito.doReturn("stub").when(spied).name();

            assertThat(spied.greet()).isEqualTo("hello stub");
        }
    }

    static class Later extends Lending {
        @MockitoBean
        Fees fees;

        @AfterEach
        void findsNoStub(@Autowired Greeter greeter) {
            assertThat(greeter.greet()).isEqualTo("hello real");
        }
    }

    @Test
    void aSpiedBeanThatChangesSpoilsItToo() {
        Sharing.run(Lending.class, Spying.class, Later.class).assertPassed(3);
    }
}
