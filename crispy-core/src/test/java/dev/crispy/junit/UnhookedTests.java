package dev.crispy.junit;

import static dev.crispy.Args.any;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.errorOutputOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.Crispy;
import dev.crispy.CrispyWorld;
import dev.crispy.fixtures.Gateway;
import dev.crispy.testing.Jupiter;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.mockito.Mockito;

/** Tests that have neither the extension nor Spring's listener. */
class UnhookedTests {
    static class Tickets {
        static String office = "real";

        static String next() {
            return "real";
        }

        static String last() {
            return "real";
        }
    }

    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class Neighbours {
        @BeforeAll
        static void stubsForTheClass() {
            spyInto(Tickets.class).stub("last", "of the class");
        }

        @Test
        void first() {
            spy(Tickets.class).stub("next", "stubbed");
            Crispy.stubConst(Tickets.class, "office", "stubbed");
            assertThat(Tickets.next() + Tickets.office).isEqualTo("stubbedstubbed");
        }

        @Test
        void second() {
            assertThat(List.of(Tickets.next(), Tickets.office, Tickets.last()))
                    .containsExactly("real", "real", "of the class");
        }
    }

    static class Unmet {
        @Test
        void expects() {
            spy(doubleOf(Runnable.class)).on("run").expect(once());
        }
    }

    static class VerifiedAtTheEnd extends Unmet {
        @AfterAll
        static void verifies() {
            CrispyWorld.verify();
        }
    }

    static class VerifiedEachTime extends Unmet {
        @AfterEach
        void verifies() {
            CrispyWorld.verify();
        }
    }

    @AfterEach
    void resets() {
        CrispyWorld.reset();
    }

    @Test
    void whatATestOrAClassStubbedEndsWithIt() {
        Jupiter.run(Neighbours.class).assertPassed(2);

        assertThat(Tickets.last()).isEqualTo("real");
    }

    @Test
    void anExpectationThatNobodyCheckedIsReported() {
        assertThat(errorOutputOf(() -> Jupiter.run(Unmet.class).assertPassed(1)))
                .isEqualToNormalizingNewlines("""
            CRISPY: dev.crispy.junit.UnhookedTests$Unmet.expects has ended with an expectation that nobody checked.
            Expected runnable.run() once, but it was never received.
              expected at UnhookedTests$Unmet.expects
            There were no calls to runnable since then.
            In Jupiter, add @ExtendWith(CrispyExtension.class), or set junit.jupiter.extensions.autodetection.enabled=true. \
            Elsewhere, call CrispyWorld.verify() at the end of the test.
            """);
        CrispyWorld.verify();
    }

    @Test
    void aProgramThatVerifiesByItselfFailsWhereItDoes() {
        assertThat(errorOutputOf(
                        () -> assertThat(Jupiter.run(VerifiedEachTime.class).onlyFailure())
                                .hasMessageStartingWith("Expected runnable.run() once")))
                .isEmpty();
        errorOutputOf(() -> assertThat(Jupiter.run(VerifiedAtTheEnd.class).onlyFailure())
                .hasMessageStartingWith("Expected runnable.run() once"));
    }

    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class WithTheWrongImport {
        @SuppressWarnings("DirectInvocationOnMock")
        @Test
        void guilty() {
            Gateway gateway = Mockito.mock(Gateway.class);
            gateway.authorize("card");
            Mockito.verify(gateway, Mockito.never()).authorize(any());
        }

        @Test
        void innocent() {
            Gateway gateway = doubleOf(Gateway.class);
            gateway.authorize("card");
            spy(gateway).on("authorize").with(any(String.class)).verify();
            CrispyWorld.verify();
        }
    }

    @Test
    void aMatcherThatWentToMockitoIsReportedForItsOwnTest() {
        assertThat(errorOutputOf(() -> Jupiter.run(WithTheWrongImport.class).assertPassed(2)))
                .contains("""
   CRISPY: dev.crispy.junit.UnhookedTests$WithTheWrongImport.guilty has ended with a matcher that nothing used, so one of its checks or stubs may be wrong.
   Cannot use any() at UnhookedTests$WithTheWrongImport.guilty: it was made outside a selection. \
   A matcher works only as an argument in on, when, with or received. \
   Inside Mockito's when(...) or verify(...), import the matcher from Mockito.""")
                .doesNotContain("innocent");
    }

    @Test
    void whereJupiterDetectsExtensionsEveryTestHasAWorld() {
        Jupiter outcome = Jupiter.run(
                Map.of("junit.jupiter.extensions.autodetection.enabled", "true"), Unmet.class, Neighbours.class);

        assertThat(outcome.passed()).isEqualTo(2);
        assertThat(outcome.onlyFailure()).hasMessageStartingWith("Expected runnable.run() once");
    }
}
