package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.fixtures.shop.Books;
import dev.crispy.spring.fixtures.shop.Counter;
import dev.crispy.spring.fixtures.shop.Shop;
import dev.crispy.spring.fixtures.shop.Visit;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

class SliceTests {
    @Nested
    @WebMvcTest
    @ContextConfiguration(classes = {Shop.class, Counter.class})
    class WebSlice {
        @CrispySpy
        Counter counter;

        @CrispyDouble
        Visit visit;

        @RepeatedTest(2)
        void needsNoMockito(@Autowired MockMvcTester web, @Autowired SpyRegistry spies) {
            assertThat(visit.greeting()).isNull();
            spy(visit).stub("greeting", "double");

            assertThat(web.get().uri("/visit")).hasBodyTextEqualTo("double00");
            spy(counter).on("visit").verify(once());
            assertThat(spies.spy(Visit.class).countReceived("greeting")).isEqualTo(2);
            assertThat(visit).hasToString("visit");
        }
    }

    @Nested
    @DataJpaTest(showSql = false)
    @ContextConfiguration(classes = Shop.class)
    class DataSlice {
        @CrispySpy
        Books books;

        @CrispySpy
        Sql sql;

        @Test
        void spiesOnARepositoryAndItsSql() {
            assertThat(books.count()).isZero();

            spy(books).on(Books::count).verify(once());
            spy(sql).on("select").verify(once());
        }
    }
}
