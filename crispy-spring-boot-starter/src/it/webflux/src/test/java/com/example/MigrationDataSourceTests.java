package com.example;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.CrispyException;
import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.Sql;
import io.r2dbc.spi.ConnectionFactories;
import io.r2dbc.spi.ConnectionFactory;
import java.util.List;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DriverManagerDataSource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** An R2DBC application may have a DataSource for its migrations. Only that one's statements are seen. */
@SpringJUnitConfig
class MigrationDataSourceTests {
    @org.springframework.boot.test.context.TestConfiguration(proxyBeanMethods = false)
    static class Databases {
        @Bean
        DataSource migrations() {
            return new DriverManagerDataSource("jdbc:h2:mem:");
        }

        @Bean
        ConnectionFactory connections() {
            return ConnectionFactories.get("r2dbc:h2:mem:///both");
        }
    }

    @Test
    void onlyACheckThatAStatementRanIsAnswered(@CrispySpy Sql sql, @Autowired DataSource migrations) {
        new JdbcTemplate(migrations).execute("select 1");

        spy(sql).on("select").verify();
        assertThat(spy(sql).received("select")).isTrue();
        assertThat(List.<Runnable>of(
                        () -> spy(sql).on("insert").verify(never()),
                        () -> spy(sql).on("insert").verify(),
                        () -> spy(sql).on("insert").expect(never()),
                        () -> spy(sql).on("select").verify(once()),
                        () -> assertThat(spy(sql).received("insert")).isFalse(),
                        () -> assertThat(spy(sql).receivedMessages()).hasSize(1)))
                .allSatisfy(check -> assertThatThrownBy(check::run)
                        .isInstanceOf(CrispyException.class)
                        .hasMessage(
                                "Cannot count the calls to sql: the context also has an R2DBC ConnectionFactory, whose statements are not seen."
                                        + " Check only that a statement ran, or read the data instead."));
    }
}
