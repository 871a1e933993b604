package dev.crispy.junit;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.isSpied;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.Crispy.stubConst;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.times;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Gateway;
import dev.crispy.fixtures.Ids;
import dev.crispy.testing.Jupiter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

class ParallelTests {
    private static final Duration PATIENCE = Duration.ofSeconds(30);

    @ExtendWith(CrispyExtension.class)
    static class Crowd {
        static final Cart SHARED = new Cart();
        static final ExecutorService POOL = Executors.newFixedThreadPool(2);

        final Gateway own = doubleOf(Gateway.class, Map.of("authorize", true));

        @RepeatedTest(400)
        void seesOnlyItsOwnStubsAndCalls(RepetitionInfo repetition) throws Exception {
            String mine = "test " + repetition.getCurrentRepetition();
            assertThat(Ids.next()).isEqualTo("id-1");
            spyInto(SHARED).stub("name", mine);
            spyInto(Ids.class).stub("next", mine);

            for (int i = 0; i < 20; i++) {
                assertThat(List.of(SHARED.name(), Ids.next())).containsOnly(mine);
            }
            assertThat(POOL.submit(() -> own.authorize(mine)).get()).isTrue();

            spy(SHARED).onAnyMethod().verify(times(20));
            spy(Ids.class).onAnyMethod().verify(times(20));
            spy(own).on("authorize").with(mine).verify(once());
        }
    }

    @Test
    void hundredsOfTestsShareAnObjectAndAStatic() {
        Jupiter.runInParallel(8, Crowd.class).assertPassed(400);
        Crowd.POOL.shutdown();

        assertThat(isSpied(Crowd.SHARED) || isSpied(Ids.class)).isFalse();
    }

    @ExtendWith(CrispyExtension.class)
    static class Contested {
        static final Cart SHARED = new Cart();
        static final CyclicBarrier BOTH = new CyclicBarrier(2);

        @RepeatedTest(2)
        void cannotTellWhoseCallItWas() throws Exception {
            spyInto(SHARED).stub("name", "stubbed");
            BOTH.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            String name = CompletableFuture.supplyAsync(SHARED::name, task -> new Thread(task, "stranger").start())
                    .get();
            BOTH.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);

            assertThat(name).isEqualTo("cart");
            assertThat(refusalOf(() -> spy(SHARED).received("name")))
                    .isEqualTo(
                            "Cannot answer for cart: name() was called on thread \"stranger\" while several"
                                    + " tests were running with this spy, so Crispy cannot tell whose call it was. Keep these tests apart with @ResourceLock.");
        }
    }

    @Test
    void aCallThatTwoTestsCouldOwnRunsUnstubbedAndSpoilsBothLogs() {
        Jupiter.runInParallel(4, Contested.class).assertPassed(2);
    }

    @ExtendWith(CrispyExtension.class)
    static class SameConstant {
        static final Duration TIMEOUT = Duration.ofSeconds(1);
        static final CyclicBarrier BOTH = new CyclicBarrier(2);

        @RepeatedTest(2)
        void stubsIt() throws Exception {
            try {
                stubConst(SameConstant.class, "TIMEOUT", Duration.ZERO);
            } finally {
                BOTH.await(PATIENCE.toSeconds(), TimeUnit.SECONDS);
            }
        }
    }

    @Test
    void twoRunningTestsCannotStubOneConstant() {
        assertThat(Jupiter.runInParallel(4, SameConstant.class).onlyFailure())
                .hasMessage(
                        "Cannot stub SameConstant.TIMEOUT: another running test has stubbed it, and a field has one value for all threads. Keep these tests apart with @ResourceLock.");
        assertThat(SameConstant.TIMEOUT).hasSeconds(1);
    }

    public static class Job {
        public String run() {
            return "job";
        }
    }

    @ExtendWith(CrispyExtension.class)
    static class OverlappingInstanceSpies {
        @RepeatedTest(40)
        void seesASubclassThatLoadsLater(RepetitionInfo repetition) throws Exception {
            // Staggered, so that one test's spy begins while another's ends.
            Thread.sleep(repetition.getCurrentRepetition() * 37L % 100);
            spyIntoInstances(Job.class).stub("run", "stubbed");
            Job later = new net.bytebuddy.ByteBuddy()
                    .subclass(Job.class)
                    .method(net.bytebuddy.matcher.ElementMatchers.named("run"))
                    .intercept(net.bytebuddy.implementation.FixedValue.value("export"))
                    .make()
                    .load(Job.class.getClassLoader())
                    .getLoaded()
                    .getConstructor()
                    .newInstance();

            assertThat(later.run()).isEqualTo("stubbed");
        }
    }

    @Test
    void aSpyOfInstancesThatBeginsAsAnotherEndsFollowsNewSubclasses() {
        Jupiter.runInParallel(4, OverlappingInstanceSpies.class).assertPassed(40);
    }
}
