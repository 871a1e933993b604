package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.stubConst;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.testing.Jupiter;
import java.lang.ref.WeakReference;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.Cache;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.CachingConfigurer;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCache;
import org.springframework.cache.interceptor.CacheErrorHandler;
import org.springframework.cache.interceptor.SimpleCacheErrorHandler;
import org.springframework.cache.support.SimpleCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

class CacheTests {
    static class Rates {
        static final Integer RATE = Integer.valueOf(2);

        public int rate() {
            return RATE;
        }
    }

    static class Prices {
        private final Rates rates;

        Prices(Rates rates) {
            this.rates = rates;
        }

        @Cacheable("listed")
        public int listed(String item) {
            return rates.rate() * item.length();
        }

        @Cacheable("listed")
        public CompletableFuture<Integer> quoted(String item) {
            return CompletableFuture.completedFuture(1);
        }

        @Cacheable(cacheNames = "listed", sync = true)
        public CompletableFuture<Integer> agreed(String item) {
            return CompletableFuture.completedFuture(1);
        }

        @Cacheable(cacheNames = "remote", sync = true)
        public int remote(String item) {
            return rates.rate() * item.length();
        }
    }

    /** Its entries cannot be listed, like those of a cache on another host. */
    static Cache remote() {
        Cache store = new ConcurrentMapCache("remote");
        return (Cache) java.lang.reflect.Proxy.newProxyInstance(
                Cache.class.getClassLoader(),
                new Class<?>[] {Cache.class},
                (proxy, method, arguments) ->
                        method.getName().equals("getNativeCache") ? "elsewhere" : method.invoke(store, arguments));
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    @Import({Rates.class, Prices.class})
    static class Application {
        @Bean
        CacheManager caches() {
            SimpleCacheManager caches = new SimpleCacheManager();
            caches.setCaches(List.of(new ConcurrentMapCache("listed"), remote()));
            return caches;
        }
    }

    @SpringJUnitConfig(Application.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class Sequence {
        @Autowired
        Prices prices;

        @Autowired
        CacheManager caches;

        @Test
        void aFillsWithRealValues() {
            assertThat(prices.listed("tea") + prices.remote("tea")).isEqualTo(12);
        }

        @Test
        void bFillsFromAStub(@CrispySpy Rates rates) {
            spy(rates).stub("rate", 10);
            caches.getCache("listed").put("by hand", rates.rate());

            assertThat(prices.listed("tea") + prices.remote("tea") + prices.listed("rice") + prices.remote("rice"))
                    .isEqualTo(92);
        }

        @Test
        void cFindsOnlyTheRealValues() {
            for (String name : caches.getCacheNames()) {
                Cache cache = caches.getCache(name);
                assertThat(Stream.of("tea", "rice", "by hand").filter(key -> cache.get(key) != null))
                        .containsExactly("tea");
            }
        }
    }

    @Test
    void whatCameFromAStubIsEvictedAndTheRestStays() {
        Jupiter.run(Sequence.class).assertPassed(3);
    }

    @SpringJUnitConfig(Application.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class SlowStub {
        static CompletableFuture<Integer> slow;
        static CompletableFuture<Integer> loading;

        @CrispySpy
        Prices prices;

        @Test
        void aEndsBeforeItsStubCompletes() {
            slow = new CompletableFuture<>();
            spy(prices).stub(Map.of("quoted", slow, "agreed", slow));
            loading = prices.agreed("dates");
            spy(prices).on("agreed").await(Duration.ofSeconds(30));
            assertThat(prices.quoted("figs")).isNotDone();
        }

        @Test
        void bGetsTheRealValues() {
            slow.complete(99);
            assertThat(loading.join()).isEqualTo(99);
            assertThat(prices.quoted("figs").join() + prices.agreed("dates").join())
                    .isEqualTo(2);
        }
    }

    @Test
    void aStubbedFutureThatCompletesAfterItsTestDoesNotStay() {
        Jupiter.run(SlowStub.class).assertPassed(2);
    }

    @SpringJUnitConfig(Application.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class StubbedConstant {
        @Autowired
        Prices prices;

        @Test
        void aFillsFromTheConstant() {
            stubConst(Rates.class, "RATE", 10);
            assertThat(prices.listed("salt") + prices.remote("salt")).isEqualTo(80);
        }

        @Test
        void bGetsTheRealValues() {
            assertThat(prices.listed("salt") + prices.remote("salt")).isEqualTo(16);
        }
    }

    @Test
    void whatCameFromAStubbedConstantIsEvicted() {
        Jupiter.run(StubbedConstant.class).assertPassed(2);
    }

    @SpringJUnitConfig(Application.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    @DirtiesContext
    static class Skipping {
        static WeakReference<Object> value;

        @CrispySpy
        Rates rates;

        @Autowired
        CacheManager caches;

        @Test
        void aFills() {
            Object made = new Object();
            value = new WeakReference<>(made);
            caches.getCache("listed").put("report", made);
        }

        @Test
        @Disabled("It is the skipped test that this scenario is about.")
        void bIsSkipped() {}

        @Test
        void cEvicts() {
            caches.getCache("listed").evict("report");
        }

        @Test
        void dFindsTheValueCollected() {
            System.gc();
            assertThat(value.get()).isNull();
        }
    }

    @Test
    void aSkippedTestKeepsNoCopyOfTheCaches() {
        Jupiter.run(Skipping.class).assertPassed(3);
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    @Import({Rates.class, Prices.class})
    static class Unreachable implements CachingConfigurer {
        final List<Cache> failed = new ArrayList<>();
        final Cache cache = new ConcurrentMapCache("listed") {
            @Override
            public void put(Object key, Object value) {
                throw new IllegalStateException("The cache is down.");
            }
        };

        @Override
        @Bean
        public CacheManager cacheManager() {
            SimpleCacheManager caches = new SimpleCacheManager();
            caches.setCaches(List.of(cache));
            caches.afterPropertiesSet();
            return caches;
        }

        @Override
        public CacheErrorHandler errorHandler() {
            return new SimpleCacheErrorHandler() {
                @Override
                public void handleCachePutError(RuntimeException error, Cache given, Object key, Object value) {
                    failed.add(given);
                }
            };
        }
    }

    @Nested
    @SpringJUnitConfig(Unreachable.class)
    class AnErrorHandler {
        @Test
        void getsTheCacheItself(@Autowired Prices prices, @Autowired Unreachable application) {
            prices.listed("tea");

            assertThat(application.failed).singleElement().isSameAs(application.cache);
        }
    }
}
