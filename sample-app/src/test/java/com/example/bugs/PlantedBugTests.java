package com.example.bugs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.example.shop.Purchases;
import com.example.shop.ShopApplication;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;
import org.junit.platform.launcher.listeners.SummaryGeneratingListener;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.jdbc.core.simple.JdbcClient;

/** Ordinary tests that know nothing of Crispy fail on planted bugs. Three properties give each a trace that explains why. */
class PlantedBugTests {
    @SpringBootTest(
            classes = {ShopApplication.class, BackOffice.class},
            properties = {
                "crispy.beans=com.example.*",
                "crispy.sql=true",
                "crispy.self-calls=true",
                "crispy.rules.no-repeated-queries=false"
            })
    static class OrdinaryTests {
        @Autowired
        BackOffice office;

        @Autowired
        Purchases purchases;

        @Autowired
        JdbcClient jdbc;

        @BeforeEach
        void haveThirtyPurchases() {
            for (int id = 1; id <= 30; id++) {
                jdbc.sql("insert into purchase (id, item, cents) values (" + -id + ", 'item " + id + "', 100)")
                        .update();
            }
            IntStream.range(0, 15)
                    .forEach(id ->
                            assertThat(purchases.countByItem("item " + id)).isLessThan(2));
        }

        @AfterEach
        void cleanUp() {
            purchases.deleteAllInBatch();
        }

        @Test
        void aFailedReplacementKeepsThePurchase() {
            assertThatThrownBy(() -> office.replace("item 1")).isInstanceOf(IllegalStateException.class);
            assertThat(purchases.count()).isEqualTo(30);
        }

        @Test
        void aFailedCancellationKeepsThePurchase() {
            assertThatThrownBy(() -> office.cancel("item 1")).isInstanceOf(IOException.class);
            assertThat(purchases.count()).isEqualTo(30);
        }

        @Test
        void aRefusalIsNoted() {
            assertThatThrownBy(() -> office.refuse("item 1")).isInstanceOf(IllegalStateException.class);
            assertThat(jdbc.sql("select min(cents) from purchase")
                            .query(Long.class)
                            .single())
                    .isZero();
        }

        @Test
        void aGiftIsAdded() {
            office.addGift();
            assertThat(purchases.count()).isEqualTo(31);
        }

        @Test
        void countingTakesOneQuery() {
            jdbc.sql("set query_statistics true").update();
            office.count(List.of("item 1", "item 2", "item 3"));
            assertThat(jdbc.sql("select max(execution_count) from information_schema.query_statistics")
                            .query(Long.class)
                            .single())
                    .isOne();
        }
    }

    @Test
    void aMissingTransactional() {
        assertThat(traceOf("aFailedReplacementKeepsThePurchase")).startsWith("""
                (60 calls of the set-up)
                backOffice.replace("item 1") threw IllegalStateException: The replacement is sold out.
                  sql.delete("delete from purchase where item = ?", ["item 1"])  [no transaction]
                """);
    }

    @Test
    void aCheckedExceptionThatCommits() {
        assertThat(traceOf("aFailedCancellationKeepsThePurchase")).contains("""
                transaction, committed
                  backOffice.cancel("item 1") threw IOException: The bank did not answer.
                    sql.delete("delete from purchase where item = ?", ["item 1"])
                """);
    }

    @Test
    void aSelfCallThatSkipsRequiresNew() {
        assertThat(traceOf("aRefusalIsNoted")).isEqualTo("""
                (60 calls of the set-up)
                transaction, rolled back
                  backOffice.refuse("item 1") threw IllegalStateException: Refused.
                    backOffice.noteRefusal("item 1")  [self-call, so the method's advice was skipped]
                      sql.update("update purchase set cents = 0 where item = ?", ["item 1"])
                sql.select("select min(cents) from purchase", [])""");
    }

    @Test
    void aWriteInAReadOnlyTransaction() {
        assertThat(traceOf("aGiftIsAdded")).contains("""
                read-only transaction, committed
                  backOffice.addGift()
                    purchases.save(Purchase[gift, 0]) -> Purchase[gift, 0]
                """).doesNotContain("sql.insert");
    }

    @Test
    void aQueryInALoop() {
        assertThat(traceOf("countingTakesOneQuery")).contains("""
                backOffice.count(["item 1", "item 2", "item 3"]) -> 3
                  3 x sql.select("select count(*) from purchase where item = ?", ["item 1"])  [then with ["item 2"], ["item 3"]]
                      at com.example.bugs.BackOffice.count(BackOffice.java:""");
    }

    private static String traceOf(String test) {
        return failureOf(OrdinaryTests.class, test)
                .getSuppressed()[0]
                .getMessage()
                .replace("Calls in this test:\n", "");
    }

    static Throwable failureOf(Class<?> testClass, String test) {
        SummaryGeneratingListener listener = new SummaryGeneratingListener();
        LauncherFactory.create()
                .execute(
                        LauncherDiscoveryRequestBuilder.request()
                                .selectors(DiscoverySelectors.selectMethod(testClass, test))
                                .build(),
                        listener);
        assertThat(listener.getSummary().getFailures()).hasSize(1);
        return listener.getSummary().getFailures().get(0).getException();
    }
}
