package dev.crispy.junit;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.abort;

import dev.crispy.testing.Jupiter;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** Strict mode and the stubs of a set-up. */
class StrictSetUpTests {
    @CrispySettings(strict = true)
    abstract static class WithADefault {
        @TestDouble
        UnaryOperator<String> plans;

        @BeforeEach
        void stubTheUsual() {
            spy(plans).on("apply").with("ann").returns("free");
        }
    }

    static class ReplacesIt extends WithADefault {
        @Test
        void exactly() {
            spy(plans).on("apply").with("ann").returns("gold");
            assertThat(plans.apply("ann")).isEqualTo("gold");
        }

        @Test
        void withAWiderStub() {
            spy(plans).on("apply").returns("gold");
            assertThat(plans.apply("ann")).isEqualTo("gold");
        }
    }

    static class StubsAnotherCall extends WithADefault {
        @Test
        void test() {
            spy(plans).on("apply").with("bob").returns("gold");
            assertThat(plans.apply("bob")).isEqualTo("gold");
        }
    }

    static class ReplacesItsOwnStub extends WithADefault {
        @Test
        void test() {
            spy(plans).on("apply").returns("silver");
            spy(plans).on("apply").with("ann").returns("gold");
            assertThat(plans.apply("ann")).isEqualTo("gold");
        }
    }

    @Test
    void aTestMayReplaceADefault() {
        Jupiter.run(ReplacesIt.class).assertPassed(2);
    }

    @Test
    void aDefaultThatNoCallMatchedFails() {
        assertThat(Jupiter.run(StubsAnotherCall.class).onlyFailure())
                .hasMessageStartingWith("The stub for plans.apply(\"ann\") was never used.");
    }

    @Test
    void aReplacedStubOfTheTestItselfFails() {
        assertThat(Jupiter.run(ReplacesItsOwnStub.class).onlyFailure())
                .hasMessageStartingWith("The stub for plans.apply(...) was never used.");
    }

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    @CrispySettings(strict = true)
    static class NeverUsesTheClassStub {
        @TestDouble
        UnaryOperator<String> plans;

        @BeforeAll
        void stubForAll() {
            spy(plans).on("apply").returns("free");
        }

        @Test
        void staysSilent() {
            assertThat(spy(plans).receivedMessages()).isEmpty();
        }
    }

    static class UsesItInANestedClass extends NeverUsesTheClassStub {
        @Nested
        class Inside {
            @Test
            void asks() {
                assertThat(plans.apply("ann")).isEqualTo("free");
            }
        }
    }

    static class HasADisabledTest extends NeverUsesTheClassStub {
        @Test
        @Disabled("It stands for a skipped test.")
        void asks() {
            assertThat(plans.apply("ann")).isEqualTo("free");
        }
    }

    static class HasAnAbortedTest extends NeverUsesTheClassStub {
        @Test
        void asks() {
            abort();
        }
    }

    @Test
    void aClassStubThatNoTestUsesFailsTheClass() {
        assertThat(Jupiter.run(NeverUsesTheClassStub.class).onlyFailure())
                .hasMessageStartingWith("The stub for plans.apply(...) was never used.");
    }

    @Test
    void aClassStubIsNotJudgedUnlessEveryTestHasRun() {
        Jupiter.run(UsesItInANestedClass.class).assertPassed(2);
        Jupiter.runAlone(UsesItInANestedClass.class, "staysSilent").assertPassed(1);
        Jupiter.run(HasADisabledTest.class, HasAnAbortedTest.class).assertPassed(2);
    }
}
