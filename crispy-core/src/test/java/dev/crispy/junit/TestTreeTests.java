package dev.crispy.junit;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.once;
import static dev.crispy.api.Times.times;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.Crispy;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Gateway;
import dev.crispy.fixtures.Ids;
import dev.crispy.testing.Jupiter;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.Exchanger;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.DynamicContainer;
import org.junit.jupiter.api.DynamicNode;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestWatcher;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each node of JUnit's tree owns what is made in it. */
class TestTreeTests {
    static void meet(CyclicBarrier barrier) throws Exception {
        barrier.await(30, TimeUnit.SECONDS);
    }

    @ExtendWith(CrispyExtension.class)
    static class Source {
        static final CountDownLatch SIBLING_RUNS = new CountDownLatch(1);
        static final CountDownLatch SIBLING_HAS_ENDED = new CountDownLatch(1);
        static final CountDownLatch SOURCE_IS_READ = new CountDownLatch(1);
        static final List<Gateway> MADE = new CopyOnWriteArrayList<>();

        @RegisterExtension
        static final TestWatcher WATCHER = new TestWatcher() {
            @Override
            public void testSuccessful(ExtensionContext context) {
                SIBLING_HAS_ENDED.countDown();
            }
        };

        static Stream<Gateway> gateways() throws InterruptedException {
            assertThat(SIBLING_RUNS.await(30, TimeUnit.SECONDS)).isTrue();
            Stream.generate(() -> doubleOf(Gateway.class, Map.of("authorize", true)))
                    .limit(3)
                    .forEach(MADE::add);
            SOURCE_IS_READ.countDown();
            assertThat(SIBLING_HAS_ENDED.await(30, TimeUnit.SECONDS)).isTrue();
            return MADE.stream();
        }

        @Test
        void sibling() throws InterruptedException {
            SIBLING_RUNS.countDown();
            assertThat(SOURCE_IS_READ.await(30, TimeUnit.SECONDS)).isTrue();
        }

        @ParameterizedTest
        @MethodSource("gateways")
        void getsItsDouble(Gateway gateway) {
            assertThat(gateway.authorize("card")).isTrue();
            spy(gateway).on("authorize").verify(once());
        }
    }

    @Test
    void anArgumentSourceBelongsToItsTemplateWhileOtherTestsRun() {
        Jupiter.runInParallel(4, Source.class).assertPassed(4);

        assertThat(Source.MADE).noneMatch(Crispy::isSpied);
    }

    @ExtendWith(CrispyExtension.class)
    static class OnOtherThreads {
        static final CyclicBarrier BOTH = new CyclicBarrier(2);

        @RepeatedTest(2)
        @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
        void hasItsOwnStatics(RepetitionInfo repetition) throws Exception {
            meet(BOTH);
            spyInto(Ids.class).stub("next", "of " + repetition.getCurrentRepetition());
            meet(BOTH);
            assertThat(Assertions.assertTimeoutPreemptively(Duration.ofSeconds(60), Ids::next))
                    .isEqualTo("of " + repetition.getCurrentRepetition());
            meet(BOTH);
        }
    }

    @Test
    void aBodyThatJUnitMovesToAnotherThreadKeepsItsWorld() {
        Jupiter.runInParallel(4, OnOtherThreads.class).assertPassed(2);
    }

    @ExtendWith(CrispyExtension.class)
    static class Helping {
        static final Exchanger<Runnable> TASKS = new Exchanger<>();

        @RepeatedTest(2)
        void runsTheOtherTestsTask() throws Exception {
            Gateway gateway = doubleOf(Gateway.class, Map.of("authorize", true));
            Cart cart = new Cart();
            spyInto(cart).stub("name", "stubbed");

            TASKS.exchange(() -> assertThat(gateway.authorize(cart.name())).isTrue(), 30, TimeUnit.SECONDS)
                    .run();
            TASKS.exchange(() -> {}, 30, TimeUnit.SECONDS);

            spy(gateway).on("authorize").with("stubbed").verify(once());
            spy(cart).on("name").verify(once());
        }
    }

    @Test
    void aCallOnATestsOwnDoubleOrObjectIsThatTestsOnAnyThread() {
        Jupiter.runInParallel(4, Helping.class).assertPassed(2);
    }

    @ExtendWith(CrispyExtension.class)
    abstract static class Contract {
        abstract String wanted();

        @Nested
        class Inherited {
            @RepeatedTest(20)
            void seesWhatItsOwnSubclassMade() {
                assertThat(Ids.next()).isEqualTo(wanted());
            }
        }
    }

    static class One extends Contract {
        @BeforeAll
        static void stub() {
            spyInto(Ids.class).stub("next", "one");
        }

        @Override
        String wanted() {
            return "one";
        }
    }

    static class Other extends Contract {
        @Override
        String wanted() {
            return "id-1";
        }
    }

    @Test
    void anInheritedNestedClassLiesUnderTheSubclassThatRunsIt() {
        Jupiter.runInParallel(8, One.class, Other.class).assertPassed(40);
    }

    @ExtendWith(CrispyExtension.class)
    static class Factory {
        @TestFactory
        Stream<DynamicNode> shareTheFactorysWorld() {
            spyInto(Ids.class).stub("next", "stubbed");
            spy(Ids.class).on("next").expect(times(9));
            return IntStream.range(0, 8)
                    .mapToObj(i -> DynamicContainer.dynamicContainer(
                            "group",
                            List.of(DynamicTest.dynamicTest(
                                    "test", () -> assertThat(Ids.next()).isEqualTo("stubbed")))));
        }
    }

    @Test
    void dynamicTestsShareTheWorldOfTheirFactory() {
        Jupiter outcome = Jupiter.runInParallel(4, Factory.class);

        assertThat(outcome.passed()).isEqualTo(8);
        assertThat(outcome.onlyFailure())
                .hasMessageStartingWith("Expected Ids.next() 9 times, but it was received 8 times.");
    }
}
