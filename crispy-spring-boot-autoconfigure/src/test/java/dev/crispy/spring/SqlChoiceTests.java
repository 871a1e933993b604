package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.times;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.spring.fixtures.clinic.Post;
import java.util.List;
import java.util.Map;
import javax.sql.DataSource;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.jdbc.datasource.LazyConnectionDataSourceProxy;
import org.springframework.jdbc.datasource.lookup.AbstractRoutingDataSource;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

class SqlChoiceTests {
    @Configuration(proxyBeanMethods = false)
    static class DataSources {
        @Bean
        DataSource plain() {
            return new DriverManagerDataSource("jdbc:h2:mem:");
        }

        @Bean
        DataSource lazy(@Qualifier("plain") DataSource plain) {
            return new LazyConnectionDataSourceProxy(plain);
        }

        @Bean
        DataSource routing(@Qualifier("lazy") DataSource lazy) {
            AbstractRoutingDataSource routing = new AbstractRoutingDataSource() {
                @Override
                protected Object determineCurrentLookupKey() {
                    return "only";
                }
            };
            routing.setTargetDataSources(Map.of("only", lazy));
            return routing;
        }
    }

    private static void selectFrom(DataSource dataSource) {
        assertThat(JdbcClient.create(dataSource)
                        .sql("select 1")
                        .query(Integer.class)
                        .single())
                .isOne();
    }

    @Nested
    @SpringJUnitConfig(DataSources.class)
    class WrappedDataSources {
        @CrispySpy
        Sql sql;

        @Test
        void aStatementCountsOnce(@Autowired List<DataSource> all) {
            all.forEach(SqlChoiceTests::selectFrom);

            spy(sql).on("select").verify(times(3));
        }
    }

    @Nested
    @SpringJUnitConfig(DataSources.class)
    @TestPropertySource(properties = "crispy.sql=true")
    class ByProperty {
        @RepeatedTest(2)
        void everyTestsTraceHasItsStatements(@Autowired DataSource plain) {
            selectFrom(plain);

            assertThat(CrispyWorld.trace().outline()).isEqualTo("sql.select\n");
        }
    }

    @Nested
    @SpringJUnitConfig(DataSources.class)
    @TestPropertySource(properties = "crispy.beans=*")
    class ByWildcard {
        @Test
        void noWildcardChoosesIt(@Autowired DataSource plain) {
            selectFrom(plain);

            assertThat(CrispyWorld.trace().outline()).doesNotContain("sql.");
        }
    }

    @Nested
    @SpringJUnitConfig(Post.class)
    class WithoutADataSource {
        @Test
        void itIsRefused(@Autowired SpyRegistry spies) {
            assertThat(refusalOf(() -> spies.spyInto(Sql.class))).contains("the context has no DataSource");
        }
    }
}
