package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.when;

import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.shop.Books;
import dev.crispy.spring.fixtures.shop.Shop;
import dev.crispy.testing.Jupiter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import java.util.function.LongSupplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.mockito.Answers;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.scheduling.annotation.Scheduled;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.convention.TestBean;
import org.springframework.test.context.bean.override.mockito.MockReset;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

/** Each scenario has a configuration of its own, and so a family of its own. */
@ExtendWith(OutputCaptureExtension.class)
class ContextSharingTests {
    static final Map<String, String> ON =
            Map.of("junit.jupiter.extensions.autodetection.enabled", "true", "crispy.share-contexts", "true");
    static final Map<Class<?>, ApplicationContext> CONTEXTS = new HashMap<>();
    static final AtomicInteger PAYMENTS_MADE = new AtomicInteger();

    static class Prices {
        @Cacheable("prices")
        public Integer priceOf(String item) {
            return base() + item.length();
        }

        public int base() {
            return 100;
        }
    }

    static final class Stamp {
        String text() {
            return "real";
        }
    }

    interface Charging {}

    interface Refunding {}

    static class Payments implements Charging, Refunding {
        Payments() {
            PAYMENTS_MADE.incrementAndGet();
        }
    }

    record Desk(Prices prices, Stamp stamp, IntSupplier dice, Mailer mailer) {
        String all() {
            return prices.priceOf("tea") + " " + stamp.text() + " " + dice.getAsInt() + " " + mailer.ping();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    @Import({Prices.class, Stamp.class, Desk.class, Mailer.class})
    static class Application {
        static final AtomicInteger STARTS = new AtomicInteger();

        Application() {
            STARTS.incrementAndGet();
        }

        @Bean
        IntSupplier dice() {
            return () -> 4;
        }

        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    @SpringBootTest(classes = Application.class, webEnvironment = SpringBootTest.WebEnvironment.NONE)
    abstract static class Base {
        @Autowired
        Desk desk;

        @BeforeEach
        void noteContext(ApplicationContext context) {
            CONTEXTS.put(getClass(), context);
        }
    }

    abstract static class Idle extends Base {
        @Test
        void starts() {
            assertThat(desk).isNotNull();
        }
    }

    static class Real extends Base {
        @Test
        void seesTheRealBeans() {
            assertThat(desk.all()).isEqualTo("103 real 4 pong");
        }
    }

    static class Mocking extends Base {
        @MockitoBean
        Prices prices;

        @MockitoBean
        Stamp stamp;

        @MockitoBean(name = "dice", reset = MockReset.NONE)
        IntSupplier any;

        @MockitoBean(answers = Answers.RETURNS_SMART_NULLS)
        Mailer mailer;

        @RepeatedTest(2)
        void getsEveryCallOnEveryThreadAndNoAdvice(RepetitionInfo repetition) {
            when(prices.priceOf(Mockito.any())).thenReturn(1, 2);
            when(stamp.text()).thenReturn("mock");

            assertThat(desk.all() + CompletableFuture.supplyAsync(desk::all).join())
                    .isEqualTo("1 mock 0 2 mock 0 ");

            verify(prices, Mockito.times(2)).priceOf("tea");
            verify(any, Mockito.times(2 * repetition.getCurrentRepetition())).getAsInt();
            verifyNoMoreInteractions(prices, any);
        }
    }

    static class Spying extends Base {
        @MockitoSpyBean
        Prices prices;

        @CrispyDouble
        Stamp stamp;

        @Test
        void sitsInsideTheAdviceAndSeesSelfCalls(@Autowired SpyRegistry spies) {
            doReturn(7).when(prices).base();
            spies.spy(Stamp.class).stub("text", "double");

            assertThat(desk.all() + prices.priceOf("tea")).isEqualTo("10 double 4 pong10");

            verify(prices).priceOf("tea");
            spy(stamp).on("text").verify(once());
        }
    }

    static class Nesting extends Base {
        @MockitoBean
        Stamp stamp;

        @BeforeEach
        void stub() {
            when(stamp.text()).thenReturn("outer");
        }

        @Nested
        class Inheriting {
            @Test
            void usesTheOuterMock() {
                assertThat(desk.all()).isEqualTo("103 outer 4 pong");
            }
        }
    }

    @Test
    void classesWithDifferentOverridesShareOneContextAndPassAsOnStockSpring(CapturedOutput output) {
        Class<?>[] classes = {Mocking.class, Real.class, Spying.class, Nesting.class, Real.class};
        Application.STARTS.set(0);
        Jupiter.run(ON, classes).assertPassed(5);
        String report = output.getOut();
        assertThat(contextsOf(classes)).hasSize(1);
        Jupiter.run(ON, Real.class).assertPassed(1);

        // Stock Spring finds the shared context cached, and starts those that sharing saved.
        Jupiter.run(classes).assertPassed(5);
        assertThat(contextsOf(classes)).hasSize(4);
        assertThat(report)
                .contains("Context sharing: 1 context started, " + (Application.STARTS.get() - 1)
                        + " saved (an estimate: at most ")
                .doesNotContain("could not share");
    }

    @SpringBootTest(
            classes = Shop.class,
            webEnvironment = SpringBootTest.WebEnvironment.MOCK,
            properties = "family=repositories")
    abstract static class OfTheShop {
        @Autowired
        ApplicationContext context;

        long count() {
            CONTEXTS.put(getClass(), context);
            return context.getBean(Books.class).count();
        }
    }

    static class MockedRepository extends OfTheShop {
        @MockitoBean
        Books books;

        @Test
        void answers() {
            when(books.count()).thenReturn(7L);
            assertThat(count()).isEqualTo(7);
        }
    }

    static class SpiedRepository extends OfTheShop {
        @MockitoSpyBean
        Books books;

        @Test
        void runs() {
            assertThat(count()).isEqualTo(books.count());
            verify(books, Mockito.times(2)).count();
        }
    }

    @Test
    void repositoriesAreRoutedInAWebContext() {
        Jupiter.run(ON, MockedRepository.class, SpiedRepository.class).assertPassed(2);

        assertThat(contextsOf(MockedRepository.class, SpiedRepository.class)).hasSize(1);
    }

    @Import(Payments.class)
    abstract static class Paying extends Idle {}

    static class MocksCharging extends Paying {
        @MockitoBean
        Charging payments;
    }

    static class MocksRefunding extends Paying {
        @MockitoBean
        Refunding payments;
    }

    static class MocksChargingAndMore extends Paying {
        @MockitoBean
        Charging payments;

        @MockitoBean
        Stamp stamp;
    }

    @Disabled("so it proves nothing")
    static class WouldLeaveItReal extends Paying {
        @Test
        void neverRuns() {}
    }

    @Test
    void aBeanThatEveryClassMocksIsNeverCreatedWhateverTheyCallIt(CapturedOutput output) {
        Jupiter.run(ON, MocksChargingAndMore.class, MocksCharging.class, MocksRefunding.class)
                .assertPassed(3);

        assertThat(PAYMENTS_MADE).hasValue(0);
        assertThat(contextsOf(MocksChargingAndMore.class, MocksCharging.class)).hasSize(1);
        assertThat(output.getOut()).contains("MocksRefunding could not share: the bean of Refunding is named in");
    }

    static class Ticking {
        @Scheduled(fixedDelay = 3_600_000)
        void tick() {}
    }

    static class Consulted {
        int size() {
            return 1;
        }
    }

    @Import({Ticking.class, Consulted.class})
    static class Extras {
        @Bean
        Integer size(Consulted consulted) {
            return consulted.size();
        }

        @Bean
        @Lazy
        StringJoiner sleeper() {
            return new StringJoiner("");
        }
    }

    @Import(Extras.class)
    abstract static class WithExtras extends Idle {}

    static class LeavesAllReal extends WithExtras {
        @Test
        void isReal() {
            assertThat(desk.all()).isEqualTo("103 real 4 pong");
        }
    }

    static class Missing extends WithExtras {
        @MockitoBean
        LongSupplier missing;
    }

    static class Autowiring extends WithExtras {
        @MockitoBean
        Stamp stamp;

        @Autowired
        List<Stamp> stamps;
    }

    static class LookingUp extends WithExtras {
        @MockitoBean
        Stamp stamp;

        @AfterEach
        void verifiesTheBean(ApplicationContext context) {
            Stamp bean = context.getBean(Stamp.class);
            verify(bean, Mockito.never()).text();
        }
    }

    static class CalledAtStartup extends WithExtras {
        @MockitoBean
        Consulted consulted;
    }

    static class OfAScheduledBean extends WithExtras {
        @MockitoBean
        Ticking ticking;
    }

    static class OfALazyBean extends WithExtras {
        @MockitoBean
        StringJoiner sleeper;
    }

    static class Excepted extends WithExtras {
        @MockitoBean
        IntSupplier supplier;
    }

    static class WithATestBean extends WithExtras {
        @MockitoBean
        Mailer mailer;

        @TestBean
        Stamp stamp;

        static Stamp stamp() {
            return new Stamp();
        }
    }

    @DirtiesContext
    static class Dirtying extends WithExtras {
        @MockitoBean
        Mailer mailer;
    }

    static Stream<Arguments> obstacles() {
        return Stream.of(
                Arguments.of(Missing.class, "field missing: there is no bean of type java.util.function.LongSupplier."),
                Arguments.of(Autowiring.class, "Stamp is also autowired into the test."),
                Arguments.of(LookingUp.class, "Stamp is also taken from the context, and handed to Mockito."),
                Arguments.of(
                        CalledAtStartup.class,
                        "was called while the context started (size), which an override would have seen."),
                Arguments.of(OfAScheduledBean.class, "has a @Scheduled method, which Spring would not call on a mock."),
                Arguments.of(
                        OfALazyBean.class,
                        "the bean sleeper is not a singleton that the context has made at its start."),
                Arguments.of(Excepted.class, "the bean dice is named in crispy.share-contexts.except."),
                Arguments.of(WithATestBean.class, "it has a @TestBean, or an override of another kind."),
                Arguments.of(Dirtying.class, "it has @DirtiesContext."));
    }

    @ParameterizedTest
    @MethodSource("obstacles")
    void aClassThatCouldGoWrongGetsItsOwnContextAndTheReportSaysWhy(
            Class<?> testClass, String reason, CapturedOutput output) {
        Jupiter.run(with("crispy.share-contexts.except", "other, dice"), LeavesAllReal.class, testClass)
                .assertPassed(3);

        assertThat(contextsOf(LeavesAllReal.class, testClass)).hasSize(2);
        assertThat(output.getOut().lines())
                .anyMatch(line ->
                        line.startsWith("  " + testClass.getName() + " could not share: ") && line.endsWith(reason));
    }

    @TestPropertySource(properties = "family=failing")
    abstract static class Failing extends Base {}

    static class FailsInASharedContext extends Failing {
        @MockitoSpyBean
        Stamp stamp;

        @Test
        void fails() {
            throw new IllegalStateException(desk.all());
        }
    }

    @Test
    void aFailureShowsTheRoutedCallsAndTheWayOut() {
        assertThat(Jupiter.run(ON, FailsInASharedContext.class).onlyFailure().getSuppressed())
                .extracting(Throwable::getMessage)
                .containsExactly(
                        "Calls in this test:\nstamp.text() -> \"real\"",
                        "This class ran in a shared context, where these beans are real and only their calls go to the mocks: "
                                + Stamp.class.getName() + ". To give it a context of its own, add "
                                + FailsInASharedContext.class.getName() + " to crispy.share-contexts.except.");

        assertThat(Jupiter.run(
                                with("crispy.share-contexts.except", FailsInASharedContext.class.getName()),
                                FailsInASharedContext.class)
                        .onlyFailure()
                        .getSuppressed())
                .isEmpty();
    }

    static class Fragile {
        static boolean isBroken = true;

        Fragile() {
            if (isBroken) {
                throw new IllegalStateException("no network");
            }
        }
    }

    @Import(Fragile.class)
    abstract static class WithFragile extends Idle {}

    static class MocksTheFragile extends WithFragile {
        @MockitoBean
        Fragile fragile;
    }

    static class MendsTheFragile extends WithFragile {
        @BeforeAll
        static void mend() {
            Fragile.isBroken = false;
        }
    }

    @Test
    void aSharedContextThatDoesNotStartHarmsNoClass(CapturedOutput output) {
        Jupiter.run(ON, MocksTheFragile.class).assertPassed(1);
        Jupiter.run(ON, MendsTheFragile.class).assertPassed(1);

        assertThat(output.getOut())
                .contains(
                        "MocksTheFragile could not share: the shared context did not start (IllegalStateException: no network).");
    }

    @Test
    void aPropertyThatCannotTakeEffectSaysWhy(CapturedOutput output) {
        Jupiter.run(Map.of("crispy.share-contexts", "true"), LeavesAllReal.class)
                .assertPassed(2);
        Jupiter.run(with("junit.jupiter.execution.parallel.enabled", "true"), LeavesAllReal.class)
                .assertPassed(2);

        assertThat(output.getAll())
                .contains(
                        "crispy.share-contexts has no effect: JUnit does not look for Crispy's extension. Set junit.jupiter.extensions.autodetection.enabled=true beside it.")
                .contains(
                        "crispy.share-contexts has no effect: tests run in parallel, and a routed bean is a mock for all of them.");
    }

    private static Map<String, String> with(String key, String value) {
        Map<String, String> configuration = new HashMap<>(ON);
        configuration.put(key, value);
        return configuration;
    }

    private static Set<ApplicationContext> contextsOf(Class<?>... classes) {
        return Arrays.stream(classes).map(CONTEXTS::get).collect(Collectors.toSet());
    }
}
