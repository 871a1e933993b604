package dev.crispy.junit;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.named;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.errorOutputOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.fixtures.Gateway;
import dev.crispy.testing.Jupiter;
import dev.crispy.testing.SystemProperty;
import java.util.Map;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import reactor.core.publisher.Mono;

/** Settings from the annotation, and from junit-platform.properties, which a launcher hands over as its configuration. */
class SettingsTests {
    private static final Map<String, String> STRICT = Map.of("crispy.strict", "true");

    @ExtendWith(CrispyExtension.class)
    static class LeavesAStubUnused {
        @Test
        void test() {
            spy(doubleOf(Gateway.class)).stub("authorize", true);
        }
    }

    static class WithoutTheExtension {
        @Test
        void test() {
            spy(doubleOf(Gateway.class)).received("autorize");
        }
    }

    @ExtendWith(CrispyExtension.class)
    static class CallsTwice {
        @Test
        void test() {
            Runnable task = doubleOf(Runnable.class);
            task.run();
            task.run();
            spy(task).on("run").verify(twice());
        }
    }

    interface Rates {
        Mono<String> latest();
    }

    @ExtendWith(CrispyExtension.class)
    static class AsksForOutcomes {
        @Test
        void test() {
            spy(doubleOf(Rates.class)).on("latest").outcomes().verify(never());
        }
    }

    @Test
    void strictModeHoldsForThatRunOnly() {
        assertThat(Jupiter.run(STRICT, LeavesAStubUnused.class).onlyFailure())
                .hasMessageStartingWith("The stub for gateway.authorize(...) was never used.");
        assertThat(Jupiter.run(STRICT, WithoutTheExtension.class).onlyFailure())
                .hasMessageContaining("Did you mean authorize(String)?");

        Jupiter.run(LeavesAStubUnused.class, WithoutTheExtension.class).assertPassed(2);
        CrispyWorld.reset();
    }

    @CrispySettings(strict = true)
    abstract static class StrictBase {}

    static class Annotated extends StrictBase {
        private static void leaveUnused(String name) {
            spy(doubleOf(Gateway.class, named(name))).stub("authorize", true);
        }

        @Test
        void ofTheClass() {
            leaveUnused("inherited");
        }

        @RepeatedTest(2)
        @CrispySettings(strict = false)
        void excused() {
            leaveUnused("excused");
        }

        @Nested
        class Inner {
            @Test
            void test() {
                leaveUnused("nested");
            }
        }

        @Nested
        @CrispySettings(strict = false)
        class LenientInner {
            @Test
            void test() {
                leaveUnused("lenient");
            }

            @Test
            @CrispySettings(strict = true)
            void strictAgain() {
                leaveUnused("method");
            }
        }
    }

    static class OnOneMethod {
        @Test
        @CrispySettings(strict = true)
        void test() {
            spy(doubleOf(Gateway.class)).stub("authorize", true);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"true", "false"})
    void theNearestAnnotationWinsOverTheProperty(String property) {
        Jupiter outcome = Jupiter.run(Map.of("crispy.strict", property), Annotated.class, OnOneMethod.class);

        assertThat(outcome.passed()).isEqualTo(3);
        assertThat(outcome.failures())
                .map(failure -> failure.getMessage().replaceAll("(?s)The stub for (\\w+).*", "$1"))
                .containsExactlyInAnyOrder("inherited", "nested", "method", "gateway");
    }

    @Test
    void theOtherKeysWorkThereToo() {
        Jupiter.run(CallsTwice.class).assertPassed(1);
        assertThat(Jupiter.run(Map.of("crispy.max-messages", "1"), CallsTwice.class)
                        .onlyFailure())
                .hasMessageContaining("more than 1 calls");

        Jupiter.run(Map.of("crispy.follow-results", "true"), AsksForOutcomes.class)
                .assertPassed(1);
        assertThat(Jupiter.run(AsksForOutcomes.class).onlyFailure()).hasMessageContaining("does not watch publishers");
    }

    @Test
    void aKeyWithoutEffectIsReported() {
        Map<String, String> keys = Map.of(
                "crispy.share-context",
                "true",
                "crispy.beans",
                "*",
                "crispy.except-by-bean.mailer",
                "ping",
                "crispy.selfcalls",
                "true",
                "crispy.verbosity",
                "2",
                "crispy.strict",
                "false");

        assertThat(errorOutputOf(() -> Jupiter.run(keys, CallsTwice.class).assertPassed(1))
                        .lines())
                .map(line -> line.replace(" has no effect in junit-platform.properties", ""))
                .containsExactly(
                        "CRISPY: crispy.beans: it belongs among Spring's properties. Move it to application.properties.",
                        "CRISPY: crispy.except-by-bean.mailer: it belongs among Spring's properties. Move it to application.properties.",
                        "CRISPY: crispy.selfcalls: there is no such property. Did you mean crispy.self-calls, among Spring's properties?",
                        "CRISPY: crispy.share-context: there is no such property. Did you mean crispy.share-contexts?",
                        "CRISPY: crispy.verbosity: there is no such property. Crispy reads crispy.strict, crispy.max-messages, crispy.follow-results, crispy.share-contexts, crispy.share-contexts.except, crispy.share-contexts.trust.");
    }

    @Test
    void aSystemPropertyIsNotReportedSinceSpringReadsIt() {
        SystemProperty.with(
                "crispy.beans",
                "*",
                () -> assertThat(errorOutputOf(
                                () -> Jupiter.run(CallsTwice.class).assertPassed(1)))
                        .isEmpty());
    }
}
