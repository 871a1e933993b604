package com.example.recipes;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.twice;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispySpy;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.resilience.annotation.EnableResilientMethods;
import org.springframework.resilience.annotation.Retryable;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig
class RetryTests {
    static class Rates {
        @Retryable(delay = 1)
        public int of(String currency) {
            return 110;
        }
    }

    @Configuration
    @EnableResilientMethods
    @Import(Rates.class)
    static class Beans {}

    @CrispySpy
    Rates rates;

    @Test
    void triesAgainAfterAFailure() {
        spy(rates).on("of").raises(new IllegalStateException("busy")).then().callsOriginal();

        assertThat(rates.of("USD")).isEqualTo(110);

        spy(rates).on("of").verify(twice());
    }
}
