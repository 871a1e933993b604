package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.namesOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.spring.CrispySpy.Position;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.constraints.Positive;
import java.util.ArrayList;
import java.util.List;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.transaction.IllegalTransactionStateException;
import org.springframework.transaction.annotation.Propagation;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.TransactionTemplate;
import org.springframework.validation.annotation.Validated;

@SpringBootTest
class AdviceTests {
    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @EnableCaching
    @Import({Rates.class, Ledger.class, Audit.class})
    static class Application {
        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }
    }

    static class Rates {
        @Cacheable("rates")
        public int rate(String currency) {
            return base();
        }

        public int base() {
            return 1;
        }
    }

    @Validated
    static class Ledger {
        @Autowired
        private JdbcTemplate sql;

        @Transactional(propagation = Propagation.MANDATORY)
        public int book(@Positive int cents) {
            return cents;
        }

        @Transactional
        public void insert() {
            sql.update("insert into entries values (1)");
        }

        public String flaky() {
            return "done";
        }
    }

    @Aspect
    static class Audit {
        final List<String> seen = new ArrayList<>();

        @Around("execution(* *..AdviceTests.Ledger.book(..))")
        Object note(ProceedingJoinPoint call) throws Throwable {
            seen.add("book");
            return call.proceed();
        }

        @Around("execution(* *..AdviceTests.Ledger.flaky(..))")
        Object retry(ProceedingJoinPoint call) throws Throwable {
            try {
                return call.proceed();
            } catch (IllegalStateException once) {
                return call.proceed();
            }
        }
    }

    @Autowired
    CacheManager caches;

    @Autowired
    Audit audit;

    @Autowired
    TransactionTemplate transaction;

    @CrispySpy
    Ledger ledger;

    @BeforeEach
    void clear() {
        caches.getCache("rates").clear();
        audit.seen.clear();
    }

    @Test
    void insideTheCacheASpyCountsExecutionsAndStubbingCachesNothing(@CrispySpy Rates rates) {
        spy(rates).when(r -> r.rate("EUR")).returns(7);
        assertThat(caches.getCache("rates").get("EUR")).isNull();

        assertThat(rates.rate("EUR") + rates.rate("EUR")).isEqualTo(14);
        assertThat(namesOf(spy(rates))).containsExactly("rate");
    }

    @Test
    void outsideTheCacheItSeesEveryCall(@CrispySpy(position = Position.OUTSIDE_ADVICE) Rates rates) {
        spy(rates).when(r -> r.rate("USD")).returns(7);

        assertThat(rates.rate("EUR") + rates.rate("EUR") + rates.rate("USD")).isEqualTo(9);
        assertThat(namesOf(spy(rates))).containsExactly("rate", "rate", "rate");
        assertThat(caches.getCache("rates").get("USD")).isNull();
    }

    @Test
    void outsideWithSelfCallsLogsEachCallOnce(
            @CrispySpy(position = Position.OUTSIDE_ADVICE, selfCalls = true) Rates rates) {
        rates.rate("EUR");
        rates.rate("EUR");

        assertThat(namesOf(spy(rates))).containsExactly("rate", "base", "rate");
    }

    @Test
    void stubbingAndCheckingRunNoAdviceAndRealCallsRunAllOfItOnce() {
        spy(ledger).when(l -> l.book(5)).answers(call -> call.callOriginal() + 1);
        spy(ledger).on(l -> l.book(-1)).verify(never());
        assertThat(audit.seen).isEmpty();

        assertThat(transaction.<Integer>execute(status -> ledger.book(5))).isEqualTo(6);
        assertThat(audit.seen).containsExactly("book");
        assertThatThrownBy(() -> ledger.book(5)).isInstanceOf(IllegalTransactionStateException.class);
        assertThatThrownBy(() -> transaction.execute(status -> ledger.book(-1)))
                .isInstanceOf(ConstraintViolationException.class);
        assertThat(spy(ledger).receivedMessages())
                .singleElement()
                .satisfies(book -> assertThat(book.caller().orElseThrow().getClassName())
                        .isEqualTo(getClass().getName()));
    }

    @Test
    void aStubbedFailureMeetsTheRetry() {
        spy(ledger).on("flaky").raises(new IllegalStateException()).then().callsOriginal();

        assertThat(ledger.flaky()).isEqualTo("done");
        spy(ledger).on("flaky").verify(twice());
    }

    @Test
    void aStubbedFailureRollsBack(@Autowired JdbcTemplate sql) {
        sql.execute("create table entries (id int)");
        spy(ledger).on("insert").callsOriginal().then().answers(call -> {
            call.callOriginal();
            throw new IllegalStateException("after the insert");
        });

        ledger.insert();
        assertThatThrownBy(ledger::insert).hasMessage("after the insert");

        assertThat(sql.queryForObject("select count(*) from entries", Integer.class))
                .isEqualTo(1);
    }
}
