package dev.crispy.junit;

import static dev.crispy.Crispy.doubleOf;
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
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import reactor.core.publisher.Mono;

/** Settings from junit-platform.properties, which a launcher hands over as its configuration. */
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
