package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.times;
import static dev.crispy.testing.Outcomes.warningsOf;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** A call that a bean makes to its own advised method bypasses the advice, and by default the spy too. */
@SpringJUnitConfig
class AdvisedSelfCallTests {
    static class Prices {
        @Cacheable("prices")
        public int of(String item) {
            return item.length();
        }

        @Cacheable("taxes")
        public int taxOn(String item) {
            return rounded(item.length());
        }

        public int rounded(int cents) {
            return cents;
        }

        public int twice(String item) {
            return 2 * of(item);
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    static class Application {
        @Bean
        Prices prices() {
            return new Prices();
        }

        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    @Test
    void countingItsCallsWarnsOnce(@CrispySpy Prices prices) {
        prices.of("tea");
        prices.twice("tea");

        assertThat(warningsOf(() -> {
                    spy(prices).on("of").verify(once());
                    spy(prices).on("of").count();
                }))
                .containsExactly(
                        "The count of prices.of(String) may be too low: the bean also calls that method itself. Such a call bypasses the method's advice, such as @Cacheable, and is not counted. Use @CrispySpy(selfCalls = true).");
    }

    @Test
    void anExpectationWarnsToo(@CrispySpy Prices prices) {
        assertThat(warningsOf(() -> spy(prices).on("of").expect(never()))).hasSize(1);
    }

    @Test
    void withSelfCallsTheCountIsRight(@CrispySpy(selfCalls = true) Prices prices) {
        prices.of("jam");
        prices.twice("jam");

        assertThat(warningsOf(() -> spy(prices).on("of").verify(times(2)))).isEmpty();
    }

    @Test
    void otherChecksAndMethodsDoNotWarn(@CrispySpy Prices prices) {
        prices.of("oats");
        prices.taxOn("oats");

        assertThat(warningsOf(() -> {
                    spy(prices).on("of").verify();
                    spy(prices).on("taxOn").verify(once());
                    spy(prices).on("rounded").verify(never());
                }))
                .isEmpty();
    }
}
