package com.example.recipes;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispySpy;
import java.time.Clock;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig
class FixedClockTests {
    record Invoices(Clock clock) {
        LocalDate dueDate() {
            return LocalDate.now(clock).plusDays(14);
        }
    }

    @Configuration
    @Import(Invoices.class)
    static class Beans {
        @Bean
        Clock clock() {
            return Clock.systemUTC();
        }
    }

    @Autowired
    Invoices invoices;

    @CrispySpy
    Clock clock;

    @Test
    void isDueInTwoWeeks() {
        spy(clock).onAnyMethod().delegatesTo(Clock.fixed(Instant.parse("2030-02-20T10:00:00Z"), ZoneOffset.UTC));

        assertThat(invoices.dueDate()).isEqualTo("2030-03-06");
    }
}
