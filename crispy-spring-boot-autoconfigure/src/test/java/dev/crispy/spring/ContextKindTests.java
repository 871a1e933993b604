package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.verifyInOrder;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.Crispy;
import dev.crispy.CrispyWorld;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.Signup;
import dev.crispy.spring.fixtures.shop.Books;
import dev.crispy.spring.fixtures.shop.Counter;
import dev.crispy.spring.fixtures.shop.Shop;
import dev.crispy.spring.fixtures.shop.Visit;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.data.jpa.test.autoconfigure.DataJpaTest;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.web.servlet.assertj.MockMvcTester;

class ContextKindTests {
    @Nested
    @SpringJUnitConfig
    @ContextHierarchy({@ContextConfiguration(classes = Mailer.class), @ContextConfiguration(classes = Signup.class)})
    class Hierarchy {
        @CrispySpy
        Mailer inParent;

        @CrispySpy
        Signup inChild;

        @RepeatedTest(2)
        void spiesOnBothLevels(@Autowired SpyRegistry spies) {
            inChild.register("ann");

            verifyInOrder(spy(inChild).on("register"), spy(inParent).on("send"));
            assertThat(spies.spy(Mailer.class).receivedOnce("send")).isTrue();
            assertThat(spies.spiedBeanNames()).hasSize(2);
        }
    }

    @Nested
    @SpringJUnitConfig(MailApplication.class)
    @TestPropertySource(properties = "dirtied=true")
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    @DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
    class Dirtied {
        final List<Mailer> earlier = new ArrayList<>();

        @CrispySpy
        Mailer mailer;

        @Autowired
        Signup signup;

        @RepeatedTest(2)
        void followsTheNewContext() {
            signup.register("ann");

            spy(mailer).on("send").verify(once());
            assertThat(earlier).noneMatch(Crispy::isSpied);
            earlier.add(mailer);
        }
    }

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

        @Test
        void spiesOnARepository() {
            assertThat(books.count()).isZero();

            spy(books).on(Books::count).verify(once());
        }
    }

    @Nested
    @SpringJUnitConfig(MailApplication.class)
    class Replaced {
        @CrispyDouble
        Mailer mailer;

        @Test
        void aDoubleTakesTheBeansPlace(@Autowired Signup signup) {
            assertThat(signup.register("ann")).isNull();

            assertThat(CrispyWorld.trace()).hasToString("bulkMailer.send(\"ann\") -> null");
        }
    }
}
