package dev.crispy.spring.sharing;

import static dev.crispy.spring.sharing.Sharing.contextsOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.testing.Jupiter;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.platform.suite.api.ConfigurationParameter;
import org.junit.platform.suite.api.SelectClasses;
import org.junit.platform.suite.api.Suite;
import org.mockito.Answers;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.testcontainers.junit.jupiter.Container;
import org.testcontainers.junit.jupiter.Testcontainers;

/** Unusual ways to declare overrides and to run classes. Each ends as on stock Spring. */
@Tag("sharing")
@ExtendWith(OutputCaptureExtension.class)
class DeclarationKindTests {
    static class Client {
        Client path(String part) {
            return this;
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Clients {
        @Bean
        Client billing() {
            return new Client();
        }

        @Bean
        Client search() {
            return new Client();
        }
    }

    @SpringJUnitConfig(name = "app", classes = Clients.class)
    @ExtendWith(Sharing.class)
    abstract static class Base {
        @Autowired
        Client billing;

        @Autowired
        Client search;
    }

    static class Plain extends Base {
        @Test
        void hasTheRealBeans() {
            assertThat(billing.path("a")).isSameAs(billing);
        }
    }

    @MockitoBean(name = "billing", types = Client.class)
    @MockitoBean(name = "search", types = Client.class, answers = Answers.RETURNS_SELF)
    static class TwoOfOneType extends Base {
        @Nested
        class Group {
            @Test
            void eachHasItsOwnAnswers() {
                assertThat(billing.path("a")).isNull();
                assertThat(search.path("a")).isSameAs(search);
            }
        }
    }

    static class ForANamedContext extends Base {
        @MockitoBean(name = "search", contextName = "app")
        Client mock;

        @Test
        void hasTheMock() {
            assertThat(mock).isSameAs(search);
        }
    }

    @AfterEach
    void closeTheContexts() {
        Sharing.closeAll();
    }

    @Test
    void overridesOnAnOuterClassAreLentAndOneForANamedContextIsNot(CapturedOutput output) {
        Sharing.run(Plain.class, TwoOfOneType.class, ForANamedContext.class).assertPassed(3);

        assertThat(contextsOf(Plain.class, TwoOfOneType.Group.class)).hasSize(1);
        assertThat(Sharing.reportIn(output))
                .contains("  # s for ForANamedContext: its override of Client has a contextName.");
    }

    @Testcontainers
    abstract static class WithContainer extends Base {
        @Container
        static final Object DATABASE = new Object();
    }

    static class AllNested extends WithContainer {
        @MockitoBean(name = "search")
        Client mock;

        @Nested
        class Group {
            @Test
            void hasTheMock() {
                assertThat(mock).isSameAs(search);
            }
        }
    }

    @Test
    void theContainersOfAnOuterClassCount(CapturedOutput output) {
        Sharing.run(Plain.class, AllNested.class).assertPassed(2);

        assertThat(Sharing.reportIn(output))
                .contains("  # s for AllNested: @Testcontainers restarts the container DATABASE for each class.");
    }

    @Suite
    @SelectClasses({Plain.class, TwoOfOneType.class})
    @ConfigurationParameter(key = "junit.jupiter.execution.parallel.enabled", value = "true")
    static class ParallelSuite {}

    @Test
    void aSuiteThatRunsInParallelDoesNotShare(CapturedOutput output) {
        Jupiter.run(Sharing.ON, ParallelSuite.class).assertPassed(2);

        assertThat(contextsOf(Plain.class, TwoOfOneType.Group.class)).hasSize(2);
        assertThat(output.getAll()).containsOnlyOnce("crispy.share-contexts has no effect: tests run in parallel");
    }
}
