package com.example.recipes;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;

import dev.crispy.spring.CrispySpy;
import org.junit.jupiter.api.Test;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig
class CacheHitTests {
    static class Prices {
        @Cacheable("prices")
        public int of(String item) {
            return 350;
        }
    }

    @Configuration
    @EnableCaching
    @Import({Prices.class, ConcurrentMapCacheManager.class})
    static class Beans {}

    @CrispySpy(selfCalls = true)
    Prices prices;

    @Test
    void looksAPriceUpOnce() {
        prices.of("rice");
        prices.of("rice");

        spy(prices).on(p -> p.of("rice")).verify(once());
    }
}
