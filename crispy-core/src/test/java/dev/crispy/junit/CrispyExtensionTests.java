package dev.crispy.junit;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.failOnUnstubbed;
import static dev.crispy.Crispy.isSpied;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.Crispy;
import dev.crispy.CrispyWorld;
import dev.crispy.api.Spy;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Checkout;
import dev.crispy.fixtures.Gateway;
import dev.crispy.fixtures.Ids;
import dev.crispy.fixtures.Receipt;
import dev.crispy.testing.Jupiter;
import java.lang.ref.WeakReference;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Disabled;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtendWith;

class CrispyExtensionTests {
    @ExtendWith(CrispyExtension.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    static class Lifetimes {
        static final Gateway FOR_THE_JVM = doubleOf(Gateway.class, Map.of("authorize", true));
        static final List<Object> OF_TESTS = new ArrayList<>();
        static final Cart OF_THE_CLASS = new Cart();

        static final class LoadedInMidTest {
            static final Gateway GATEWAY = doubleOf(Gateway.class, Map.of("authorize", true));
        }

        final Cart field = new Cart();
        final Spy<Cart> fieldSpy = spyInto(field);

        @BeforeAll
        static void spyForTheClass() {
            spyInto(OF_THE_CLASS).stub("name", "of the class");
            OF_THE_CLASS.total();
        }

        @Disabled("its instance is made all the same, and must not leave a world open")
        @Test
        void a() {}

        @RepeatedTest(2)
        void b() {
            assertThat(OF_TESTS).noneMatch(Crispy::isSpied);
            assertThat(CrispyWorld.trace()).hasToString("(no calls)");
            assertThat(List.of(FOR_THE_JVM, LoadedInMidTest.GATEWAY)).allMatch(gateway -> gateway.authorize("card"));
            assertThat(OF_THE_CLASS.name() + Ids.next()).isEqualTo("of the classid-1");

            spy(OF_THE_CLASS).unstub("name");
            assertThat(OF_THE_CLASS.name()).isEqualTo("cart");
            spy(FOR_THE_JVM).stub("authorize", false).stop();
            spyInto(Ids.class).stub("next", "stubbed");
            OF_TESTS.addAll(List.of(field, Ids.class, doubleOf(Gateway.class)));
        }

        @Nested
        class Inner {
            @Test
            void seesWhatTheOuterClassMade() {
                assertThat(OF_THE_CLASS.name()).isEqualTo("of the class");
                assertThat(fieldSpy.receivedMessages()).isEmpty();
            }
        }
    }

    @Test
    void thingsLastAsLongAsWhatMadeThem() {
        Jupiter.run(Lifetimes.class).assertPassed(3);

        assertThat(isSpied(Lifetimes.OF_THE_CLASS)).isFalse();
        assertThat(isSpied(Lifetimes.FOR_THE_JVM)).isTrue();
        assertThat(refusalOf(() -> spy(Lifetimes.OF_TESTS.get(2))))
                .isEqualTo(
                        "Cannot use the spy of gateway: it was made for another test, or for one that has ended. Make it in this test, in @BeforeAll or in a static field.");
    }

    @ExtendWith(CrispyExtension.class)
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class PerClass {
        final Spy<?> ids = spyInto(Ids.class).stub("next", "of the class");

        @RepeatedTest(2)
        void startsWithAnEmptyLogAndTheStub() {
            assertThat(Ids.next()).isEqualTo("of the class");
            assertThat(ids.receivedOnce("next")).isTrue();
        }
    }

    @Test
    void aPerClassFieldLastsForTheClass() {
        Jupiter.run(PerClass.class).assertPassed(2);

        assertThat(Ids.next()).isEqualTo("id-1");
    }

    @ExtendWith(CrispyExtension.class)
    static class Unmet {
        @Test
        void expects() {
            spy(doubleOf(Gateway.class)).on("close").expect(once());
        }
    }

    @ExtendWith(CrispyExtension.class)
    static class Swallowing {
        @Test
        void swallowsOnAnotherThread() {
            Gateway gateway = doubleOf(Gateway.class, failOnUnstubbed());
            CompletableFuture.supplyAsync(() -> gateway.authorize("card"))
                    .exceptionally(swallowed -> false)
                    .join();
        }
    }

    @Test
    void theEndOfATestRaisesWhatIsUnmetOrWasSwallowed() {
        assertThat(Jupiter.run(Unmet.class).onlyFailure()).hasMessageStartingWith("Expected gateway.close() once");
        assertThat(Jupiter.run(Swallowing.class).onlyFailure())
                .hasMessageStartingWith("Unexpected call gateway.authorize(\"card\")");
    }

    @ExtendWith(CrispyExtension.class)
    static class Failing {
        @Test
        void failsForItsOwnReason() {
            Gateway gateway = doubleOf(Gateway.class);
            spy(gateway).on("close").expect(once());
            IntStream.range(0, 1_000).forEach(i -> gateway.authorize("card " + i));
            throw new IllegalStateException("own reason");
        }
    }

    @Test
    void anyFailureShowsABoundedTraceAndIsNotHiddenByExpectations() {
        Throwable failure = Jupiter.run(Failing.class).onlyFailure();

        assertThat(failure).hasMessage("own reason");
        assertThat(failure.getSuppressed())
                .singleElement()
                .extracting(Throwable::getMessage)
                .isEqualTo("""
                        Calls in this test:
                        999 x gateway.authorize("card 0") -> false  [the later ones with other values]
                        gateway.authorize("card 999") -> false""");
    }

    @ExtendWith(CrispyExtension.class)
    static class Tangled {
        static final List<WeakReference<Object>> MADE = new ArrayList<>();
        static final Cart LASTING = new Cart();
        static final Spy<Cart> LASTING_SPY = spyInto(LASTING);

        @Test
        void passesSpiesToEachOther() {
            Cart one = new Cart();
            Cart other = doubleOf(Cart.class);
            Receipt receipt = doubleOf(Receipt.class);
            spyIntoInstances(Checkout.class);
            Checkout checkout = new Checkout(doubleOf(Gateway.class, Map.of("charge", receipt)));
            spyInto(one).on("keep").with(other).expect(once()).answers(call -> other);
            LASTING_SPY.on("keep").with(one).doesNothing();
            one.keep(other);
            other.keep(one);
            LASTING.keep(checkout.place("card", 1));
            Stream.of(one, other, receipt, checkout, spy(one)).forEach(each -> MADE.add(new WeakReference<>(each)));
        }
    }

    @Test
    void nothingOfAnEndedWorldStaysReachable() {
        Jupiter.run(Tangled.class).assertPassed(1);

        System.gc();

        assertThat(Tangled.MADE).hasSize(5).allMatch(reference -> reference.refersTo(null));
    }
}
