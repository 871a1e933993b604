package dev.crispy.junit;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.never;
import static dev.crispy.testing.Outcomes.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.testing.Jupiter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What the trace of a failed test shows, and what it leaves out. */
class FailureTraceTests {
    static class Shelf {
        void put(Object item) {}

        void fill(int count) {
            IntStream.range(0, count).forEach(unused -> put("tea"));
        }

        void check(int number) {}
    }

    static class Headers extends HashMap<String, String> {
        Headers(Map<String, String> values) {
            super(values);
        }

        @Override
        public String toString() {
            return "Headers" + super.toString();
        }
    }

    @ExtendWith(CrispyExtension.class)
    static class Scenario {
        static int setUpCalls;
        static boolean failsInSetUp;
        static Consumer<Shelf> body;

        final Shelf shelf = new Shelf();

        @BeforeEach
        void setUp() {
            spyInto(shelf);
            IntStream.range(0, setUpCalls).forEach(number -> {
                shelf.put(number);
                shelf.check(number);
            });
            assertThat(failsInSetUp).isFalse();
        }

        @Test
        void fails() {
            body.accept(shelf);
            throw new AssertionError("An ordinary failure.");
        }

        @AfterEach
        void cleanUp() {
            shelf.put("clean-up");
        }
    }

    @BeforeEach
    void haveNoSetUp() {
        Scenario.setUpCalls = 0;
        Scenario.failsInSetUp = false;
    }

    @Test
    void aShortSetUpIsShownAndTheCleanUpIsNot() {
        Scenario.setUpCalls = 1;

        assertThat(traceOf(shelf -> shelf.put("tea"))).isEqualTo("shelf.put(0)\nshelf.check(0)\nshelf.put(\"tea\")");
    }

    @Test
    void norIsItAfterAFailureOfTheSetUp() {
        Scenario.setUpCalls = 1;
        Scenario.failsInSetUp = true;

        assertThat(traceOf(shelf -> {})).isEqualTo("shelf.put(0)\nshelf.check(0)");
    }

    @Test
    void aLongSetUpShrinksToACount() {
        Scenario.setUpCalls = 25;

        assertThat(traceOf(shelf -> shelf.put("tea"))).isEqualTo("(50 calls of the set-up)\nshelf.put(\"tea\")");
    }

    @Test
    void equalCallsInARowAreFoldedWithThoseBeneathThem() {
        assertThat(traceOf(shelf -> List.of(3, 3, 1).forEach(shelf::fill))).isEqualTo("""
                2 x shelf.fill(3)
                  3 x shelf.put("tea")
                shelf.fill(1)
                  shelf.put("tea")""");
    }

    @Test
    void theCallsNearestToTheFailureStay() {
        String trace = traceOf(shelf -> IntStream.range(0, 50).forEach(number -> {
            shelf.put(number);
            shelf.check(number);
        }));

        assertThat(trace).startsWith("... 60 more calls ...\nshelf.put(30)\n").endsWith("shelf.check(49)");
    }

    @Test
    void aCallThatTheMessageHasIsNotPrintedAgain() {
        Consumer<Shelf> check = shelf -> {
            shelf.fill(1);
            spy(shelf).on("put").verify(never());
        };

        assertThat(traceOf(check)).isEqualTo("shelf.fill  [listed above]\n  shelf.put  [listed above]");
    }

    @Test
    void aTraceThatWouldAddNothingIsLeftOut() {
        Scenario.body = shelf -> {
            shelf.put("tea");
            spy(shelf).on("put").verify(never());
        };

        assertThat(Jupiter.run(Scenario.class).onlyFailure())
                .hasMessageContaining("put(\"tea\")")
                .hasNoSuppressedExceptions();
    }

    @Test
    void aSecretInAMapIsMaskedButNotInTheTextThatProgramsCompare() {
        String trace = traceOf(shelf -> {
            shelf.put(new TreeMap<>(Map.of("user", "ann", "db.Password", "hunter2")));
            shelf.put(new Headers(Map.of("token", "hunter2")));
            assertThat(CrispyWorld.trace().toString()).contains("\"db.Password\"=\"hunter2\"");
            assertThat(failureOf(() -> spy(shelf)
                            .on("put")
                            .with(Map.of("user", "ann", "db.Password", "other"))
                            .verify()))
                    .doesNotContain("hunter2", "other\"");
        });

        assertThat(trace).startsWith("shelf.put({\"db.Password\"=***, \"user\"=\"ann\"})\nshelf.put({\"token\"=***})");
    }

    private static String traceOf(Consumer<Shelf> body) {
        Scenario.body = body;
        Throwable failure = Jupiter.run(Scenario.class).onlyFailure();
        assertThat(failure.getSuppressed()).as("%s", failure).hasSize(1);
        return failure.getSuppressed()[0].getMessage().replace("Calls in this test:\n", "");
    }
}
