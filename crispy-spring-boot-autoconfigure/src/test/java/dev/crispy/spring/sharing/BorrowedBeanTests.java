package dev.crispy.spring.sharing;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.doReturn;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.times;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoInteractions;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.when;

import dev.crispy.CrispyWorld;
import dev.crispy.api.Times;
import dev.crispy.spring.CrispyDouble;
import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.SpyRegistry;
import dev.crispy.spring.fixtures.shop.Books;
import dev.crispy.spring.fixtures.shop.Shop;
import dev.crispy.testing.Jupiter;
import java.io.IOException;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Answers;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.ContextRefreshedEvent;
import org.springframework.context.event.EventListener;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.bean.override.mockito.MockReset;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** What a borrowing class sees. Each also runs in a context of its own, where it must pass alike. */
@SuppressWarnings("DirectInvocationOnMock")
class BorrowedBeanTests {
    interface Lookup<T> {
        Integer priceOf(T item);
    }

    static class Prices implements Lookup<String> {
        @Cacheable("prices")
        @Override
        public Integer priceOf(String item) {
            return base() + item.length();
        }

        public int base() {
            return 100;
        }

        public Prices self() {
            return this;
        }
    }

    static final class Stamp {
        String text() {
            return "real";
        }

        void press(Prices prices) {}
    }

    interface Reads {
        String read();
    }

    interface Writes {
        void write(String text);
    }

    static class Notebook implements Reads, Writes {
        static final List<String> HEARD = new ArrayList<>();

        @Override
        public String read() {
            return "page";
        }

        @Override
        public void write(String text) {}

        @EventListener
        void hear(String event) {
            HEARD.add(event);
        }
    }

    /** Like the next, it is wrapped, since a class below has it in a {@code @CrispySpy}. */
    static class Rates {
        int rate() {
            return 1;
        }
    }

    static class Regions {
        void load() {
            add("north");
        }

        void add(String region) {}
    }

    record Desk(Prices prices, Stamp stamp, IntSupplier dice, Clock clock, Reads reads, Writes writes) {
        String all() {
            Lookup<String> lookup = prices;
            return lookup.priceOf("tea") + " " + stamp.text() + " " + dice.getAsInt();
        }

        void copy() {
            writes.write(reads.read());
            stamp.press(prices);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching(proxyTargetClass = true)
    @Import({Prices.class, Stamp.class, Desk.class, Notebook.class, Rates.class, Regions.class})
    static class Application {
        @Bean
        IntSupplier dice() {
            return () -> 4;
        }

        @Bean
        Clock clock() {
            return Clock.systemUTC();
        }

        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }

        @Bean
        ApplicationListener<ContextRefreshedEvent> loading(Regions regions) {
            // Spring 7 sends a subclass of the event when it resumes a context.
            return event -> Stream.of(regions)
                    .filter(unused -> event.getClass() == ContextRefreshedEvent.class)
                    .forEach(Regions::load);
        }
    }

    @SpringJUnitConfig(Application.class)
    @ExtendWith(Sharing.class)
    abstract static class Base {
        @Autowired
        Desk desk;

        @Autowired
        ApplicationContext context;
    }

    static class Real extends Base {
        @Test
        void seesTheRealBeansAsTheirOwnClasses() {
            Notebook.HEARD.clear();
            context.publishEvent("news");

            assertThat(desk.all()).isEqualTo("103 real 4");
            assertThat(Notebook.HEARD).containsExactly("news");
            assertThat(desk.reads()).isExactlyInstanceOf(Notebook.class);
            assertThat(List.of(desk.prices(), desk.stamp(), desk.dice()))
                    .noneMatch(bean -> mockingDetails(bean).isMock());
        }
    }

    static class Mocking extends Base {
        @MockitoBean
        Prices prices;

        @MockitoBean(answers = Answers.RETURNS_SMART_NULLS)
        Stamp stamp;

        @MockitoBean(name = "dice", reset = MockReset.NONE)
        IntSupplier any;

        @RepeatedTest(2)
        void getsEveryCallOnEveryThreadAndNoAdvice(RepetitionInfo repetition) {
            when(prices.priceOf(Mockito.any())).thenReturn(1, 2);

            assertThat(desk.all() + CompletableFuture.supplyAsync(desk::all).join())
                    .isEqualTo("1  02  0");

            verify(prices, times(2)).priceOf("tea");
            verify(any, times(2 * repetition.getCurrentRepetition())).getAsInt();
            verifyNoMoreInteractions(prices, any);
        }
    }

    static class Identifying extends Base {
        @MockitoBean
        Prices prices;

        @MockitoBean
        Stamp stamp;

        @Test
        void theFieldTheBeanAndAnArgumentAreOneObject(@Autowired Stamp parameter) {
            desk.copy();

            assertThat(stamp)
                    .isSameAs(parameter)
                    .isSameAs(desk.stamp())
                    .isSameAs(context.getBean(Stamp.class))
                    .hasToString(Stamp.class.getName());
            verify(desk.stamp()).press(prices);
            assertThatThrownBy(() -> verifyNoInteractions(stamp)).hasMessageContaining("Desk.copy(");
        }

        @Test
        void noProxyWrapsACheckedException() {
            when(prices.priceOf("tea")).thenAnswer(call -> {
                throw new IOException("gone");
            });

            assertThatThrownBy(desk::all).isInstanceOf(IOException.class);
        }

        @Test
        void crispyCanSpyOnTheMock(@CrispySpy Stamp spied) {
            when(stamp.text()).thenReturn("mock");

            assertThat(desk.all()).isEqualTo("0 mock 4");
            spy(spied).on("text").verify(once());
        }
    }

    static class MockingWhatTheJvmShares extends Base {
        @MockitoBean
        Clock clock;

        @Test
        void leavesItAloneForOthers() {
            when(clock.millis()).thenReturn(7L);

            assertThat(desk.clock().millis()).isEqualTo(7);
            assertThat(Clock.systemUTC().millis()).isNotEqualTo(7);
        }
    }

    static class MockingAWrappedBean extends Base {
        @MockitoBean
        Rates rates;

        @Test
        void answers() {
            when(rates.rate()).thenReturn(7);
            assertThat(context.getBean(Rates.class).rate()).isEqualTo(7);
            verify(rates).rate();
        }
    }

    static class MockingTwoRoles extends Base {
        @MockitoBean
        Reads reads;

        @MockitoBean
        Writes writes;

        @RepeatedTest(2)
        void eachMockGetsItsCallsAndTheListenerIsSilent() {
            Notebook.HEARD.clear();
            when(reads.read()).thenReturn("stubbed");

            desk.copy();
            context.publishEvent("news");

            verify(writes).write("stubbed");
            verify(reads).read();
            verifyNoMoreInteractions(reads, writes);
            assertThat(Notebook.HEARD).isEmpty();
        }
    }

    static class Spying extends Base {
        @MockitoSpyBean
        Prices prices;

        @Autowired
        Prices autowired;

        @Test
        void sitsInsideTheAdviceAndSeesSelfCalls() {
            doReturn(7).when(prices).base();

            assertThat(desk.all() + autowired.self().priceOf("tea")).isEqualTo("10 real 410");

            verify(prices).priceOf("tea");
            verify(autowired).base();
        }
    }

    @MockitoSpyBean(types = Regions.class)
    static class SpyingOnTheStart extends Base {
        @Test
        void knowsItsCalls(@Autowired Regions regions) {
            verify(regions).load();
            verify(regions).add("north");
            verifyNoMoreInteractions(regions);
        }
    }

    static class Doubling extends Base {
        @CrispyDouble
        Stamp stamp;

        @RepeatedTest(2)
        void theBeanIsTheDouble(@Autowired SpyRegistry spies) {
            assertThat(desk.stamp().text()).isNull();
            spies.spy(Stamp.class).stub("text", "double");

            assertThat(desk.all()).isEqualTo("103 double 4");
            assertThat(stamp).isSameAs(desk.stamp());
            spy(stamp).on(s -> s.text()).verify(Times.twice());
        }
    }

    static class Nesting extends Base {
        @MockitoBean
        Stamp stamp;

        @BeforeAll
        static void warm(@Autowired CacheManager caches) {
            caches.getCache("prices").put("tea", 7);
        }

        @BeforeEach
        void stub() {
            when(stamp.text()).thenReturn("outer");
        }

        @Test
        void usesItsMock() {
            assertThat(desk.all()).isEqualTo("7 outer 4");
        }

        @Nested
        @TestInstance(TestInstance.Lifecycle.PER_CLASS)
        class Inner {
            @RepeatedTest(2)
            void hasTheOuterMockAndCache(@Autowired Desk own) {
                assertThat(own.all()).isEqualTo("7 outer 4");
                verify(stamp).text();
            }
        }
    }

    static class SpyingWithCrispy extends Base {
        @Test
        void findsTheRealBeanAfterTheLoans(@CrispySpy Stamp stamp, @CrispySpy Rates rates, @CrispySpy Regions regions) {
            regions.load();
            assertThat(rates.rate()).isOne();
            spy(rates).on("rate").verify(once());
            spy(regions).on("load").verify(once());
            assertThat(desk.all()).isEqualTo("103 real 4");
            spy(stamp).on("text").verify(once());
        }
    }

    @Test
    void allBorrowOneContextAndPassAsOnStockSpring() {
        Class<?>[] classes = {
            Mocking.class,
            Identifying.class,
            MockingWhatTheJvmShares.class,
            MockingAWrappedBean.class,
            MockingTwoRoles.class,
            Spying.class,
            SpyingOnTheStart.class,
            Doubling.class,
            Nesting.class,
            Real.class
        };
        Sharing.run(classes).assertPassed(17);
        Sharing.run(Real.class, SpyingWithCrispy.class).assertPassed(2);
        assertThat(contextsOf(classes)).hasSize(1).isEqualTo(contextsOf(SpyingWithCrispy.class));

        Jupiter.run(classes).assertPassed(17);
        assertThat(contextsOf(classes)).hasSize(classes.length);
    }

    @SpringBootTest(
            classes = Shop.class,
            properties = {"family=repositories", "crispy.beans=books"})
    @ExtendWith(Sharing.class)
    abstract static class OfTheShop {
        @Autowired
        ApplicationContext context;

        long count() {
            return context.getBean(Books.class).count();
        }
    }

    static class RealRepository extends OfTheShop {
        @Test
        void isLoggedOnce() {
            assertThat(count()).isNotEqualTo(7);
            assertThat(CrispyWorld.trace().toString()).hasLineCount(1);
        }
    }

    static class MockedRepository extends OfTheShop {
        @MockitoBean
        Books books;

        @RepeatedTest(2)
        void answers() {
            when(books.count()).thenReturn(7L);

            assertThat(count()).isEqualTo(7);
            verify(books).count();
            assertThat(CrispyWorld.trace()).hasToString("books.count() -> 7  [stubbed]");
        }
    }

    static class SpiedRepository extends OfTheShop {
        @MockitoSpyBean
        Books books;

        @Test
        void runs() {
            assertThat(count()).isEqualTo(books.count());
            verify(books, times(2)).count();
            assertThat(CrispyWorld.trace().toString()).hasLineCount(2);
        }
    }

    @Test
    void soDoesARepositoryInAWebContext() {
        Class<?>[] classes = {MockedRepository.class, SpiedRepository.class, RealRepository.class};
        Sharing.run(classes).assertPassed(4);
        Sharing.run(RealRepository.class).assertPassed(1);

        assertThat(contextsOf(classes)).hasSize(1);
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    static class WithJdkProxies {
        @Bean
        Lookup<String> prices() {
            return new Prices();
        }

        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    @SpringJUnitConfig(WithJdkProxies.class)
    @ExtendWith(Sharing.class)
    static class BehindAnInterface {
        @Test
        void answers(@Autowired Lookup<String> prices) {
            assertThat(prices.priceOf("tea") + prices.priceOf("tea"))
                    .isEqualTo(
                            mockingDetails(prices).isMock()
                                            && !mockingDetails(prices).isSpy()
                                    ? 0
                                    : 206);
        }
    }

    static class MockedBehindAnInterface extends BehindAnInterface {
        @MockitoBean
        Lookup<String> prices;

        @AfterEach
        void gotNoAdvice() {
            verify(prices, times(2)).priceOf("tea");
        }
    }

    static class SpiedBehindAnInterface extends BehindAnInterface {
        @MockitoSpyBean
        Lookup<String> prices;

        @AfterEach
        void gotItsAdvice() {
            verify(prices).priceOf("tea");
        }
    }

    @Test
    void soDoesABeanBehindAJdkProxy() {
        Class<?>[] classes = {MockedBehindAnInterface.class, SpiedBehindAnInterface.class, BehindAnInterface.class};
        Sharing.run(classes).assertPassed(3);

        assertThat(contextsOf(classes)).hasSize(1);
    }

    @TestPropertySource(properties = "family=kept")
    static class KeepsASpy extends Base {
        @MockitoSpyBean
        Regions regions;

        @Test
        void knowsTheCallsOfTheStart() {
            verify(regions).load();
        }
    }

    static class KeepsASpyAndMocks extends KeepsASpy {
        @MockitoBean
        Stamp stamp;
    }

    @Test
    void anOverrideThatTheLenderHasTooIsAsAfterTheStart() {
        Sharing.run(KeepsASpyAndMocks.class, KeepsASpy.class).assertPassed(2);

        assertThat(contextsOf(KeepsASpyAndMocks.class, KeepsASpy.class)).hasSize(1);
    }
}
