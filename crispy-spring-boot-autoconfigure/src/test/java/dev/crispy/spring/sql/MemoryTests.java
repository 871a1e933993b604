package dev.crispy.spring.sql;

import static dev.crispy.Args.any;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.times;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.Sql;
import dev.crispy.testing.FreshJvm;
import dev.crispy.testing.Jit;
import dev.crispy.testing.Jupiter;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.SingleConnectionDataSource;
import org.springframework.jdbc.support.JdbcTransactionManager;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.transaction.support.TransactionTemplate;

/** The log of SQL does not fill a small heap. */
@Tag(Jit.TAG)
class MemoryTests {
    @Configuration(proxyBeanMethods = false)
    static class Database {
        @Bean
        DataSource dataSource() {
            return new SingleConnectionDataSource("jdbc:h2:mem:", true);
        }

        @Bean
        JdbcTransactionManager manager(DataSource dataSource) {
            return new JdbcTransactionManager(dataSource);
        }
    }

    @SpringJUnitConfig(Database.class)
    static class Filling {
        @CrispySpy
        Sql sql;

        @Autowired
        DataSource dataSource;

        public static void main(String[] arguments) {
            Jupiter.run(Filling.class).assertPassed(2);
            System.out.println("passed");
        }

        @Test
        void largeValuesGiveWay() {
            JdbcTemplate jdbc = new JdbcTemplate(dataSource);
            jdbc.execute("create table file (content varbinary)");
            for (int i = 0; i < 100; i++) {
                jdbc.update("update file set content = ?", (Object) new byte[1 << 20]);
            }

            spy(sql).on("update").with("update file set content = ?", any()).verify(times(100));
            assertThat(spy(sql).on("update").first())
                    .hasToString("update(\"update file set content = ?\", (no longer kept))");
            assertThat(refusalOf(
                            () -> spy(sql).on("update").with(any(), List.of(1)).verify(never())))
                    .isEqualTo(
                            "Cannot read the values of this statement: memory ran short, so Crispy let go of them. Ask only about its text, or raise -Xmx.");
        }

        @Test
        void transactionsReachTheLimitOnCallsFirst(@Autowired JdbcTransactionManager manager) {
            JdbcTemplate jdbc = new JdbcTemplate(dataSource);
            TransactionTemplate transaction = new TransactionTemplate(manager);
            for (int i = 0; i < 210_000; i++) {
                int number = i;
                transaction.executeWithoutResult(status -> jdbc.queryForObject("select ?", Integer.class, number));
            }

            assertThat(refusalOf(() -> spy(sql).on("select").count())).contains("it received more than 200000 calls");
        }
    }

    /** A fifth of the usual limit, in a quarter of 256 MB. */
    @Test
    void inASmallHeap() throws Exception {
        assertThat(FreshJvm.outputOf(Filling.class, "-Xmx64m", "-Dcrispy.max-messages=200000"))
                .endsWith("passed");
    }
}
