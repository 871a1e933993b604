package com.example.shop;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispySpy;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.cache.CacheManager;

@SpringBootTest
class CachingTests {
    @Autowired
    Checkout checkout;

    @CrispySpy
    Prices prices;

    @BeforeEach
    void emptyTheCache(@Autowired CacheManager caches) {
        caches.getCache("prices").clear();
    }

    @Test
    void looksAPriceUpOnlyOnce() {
        checkout.place(new Basket("rice", 1, "card-1"));
        checkout.place(new Basket("rice", 3, "card-2"));

        assertThat(spy(prices).receivedOnce("priceOf", "rice")).isTrue();
    }
}
