package dev.crispy.mockito;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Gateway;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Jupiter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mockito.MockSettings;
import org.mockito.Mockito;

/** The spy that every mock of Crispy's maker has. */
@SuppressWarnings({"DirectInvocationOnMock", "MockNotUsedInProduction"})
class MockSpyTests {

    private static MockSettings onCrispy() {
        return Mockito.withSettings().mockMaker(CrispyMockMaker.class.getName());
    }

    @Nested
    @ExtendWith(CrispyExtension.class)
    class InAWorld {
        static Stream<Cart> carts() {
            return Stream.of(
                    Mockito.mock(Cart.class, onCrispy()),
                    Mockito.mock(Cart.class, onCrispy().spiedInstance(new Cart())));
        }

        @ParameterizedTest
        @MethodSource("carts")
        void itLogsTheCallsButNeitherStubbingNorVerifying(Cart cart) {
            Mockito.doReturn(5L).when(cart).total();
            Mockito.when(cart.name()).thenReturn("mocked");
            Mockito.doNothing().when(cart).keep(Mockito.any());

            assertThat(cart.name() + cart.total()).isEqualTo("mocked5");

            Mockito.verify(cart).name();
            assertThat(namesOf(spy(cart))).containsExactly("name", "total");
            assertThat(spy(cart).on("name").first().caller().orElseThrow())
                    .matches(line -> line.getMethodName().equals("itLogsTheCallsButNeitherStubbingNorVerifying")
                            && line.getLineNumber() > 0);
            spy(cart).on(c -> c.total()).verify(once());
        }

        @Test
        void itsStubsComeBeforeMockitos() {
            Gateway gateway = Mockito.mock(Gateway.class, onCrispy());
            Mockito.when(gateway.authorize("other")).thenReturn(true);
            spy(gateway).on("authorize").answers(call -> call.callOriginal("other"));

            assertThat(gateway.authorize("card")).isTrue();
            Mockito.verify(gateway).authorize("other");
        }

        @Test
        void whenAroundItsStubIsRefused() {
            Cart cart = Mockito.mock(Cart.class, onCrispy());
            spy(cart).stub("name", "stubbed");

            assertThat(refusalOf(() -> Mockito.when(cart.name()).thenReturn("mocked")))
                    .startsWith("Cannot stub name() with Mockito's when(...)");
        }

        @Test
        void aRealMethodKeepsItsArguments() {
            Cart cart = Mockito.mock(Cart.class, onCrispy().defaultAnswer(Mockito.CALLS_REAL_METHODS));
            spy(cart).on("add").answers(call -> call.callOriginal("milk", 1L));

            assertThat(refusalOf(() -> cart.add("tea", 2)))
                    .isEqualTo(
                            "Cannot call the real add of a Mockito mock with other arguments: Mockito has bound it to the call's own. Use spyInto on a real object.");
        }

        @Test
        void whatAMockNeverHearsIsRefused() {
            Cart cart = Mockito.mock(Cart.class, onCrispy());

            assertThat(refusalOf(() -> spy(cart).stub("hashCode", 1)))
                    .isEqualTo(
                            "Cannot stub cart.hashCode(): a Mockito mock hears neither private methods nor equals and hashCode. Use spyInto on a real object.");
        }

        @Test
        void aStubOnlyMockKeepsNothing() {
            Cart cart = Mockito.mock(Cart.class, onCrispy().stubOnly());
            cart.name();

            assertThat(CrispyWorld.trace()).hasToString("(no calls)");
            assertThat(refusalOf(() -> spy(cart)))
                    .isEqualTo(
                            "Cannot use the spy of cart: it is a stubOnly mock, which keeps no calls. Call spyInto on the mock to keep them from then on.");
        }
    }

    @ExtendWith(CrispyExtension.class)
    static class Failing {
        static final Gateway GATEWAY = Mockito.mock(Gateway.class, onCrispy());

        @RepeatedTest(2)
        void fails() {
            Mockito.when(GATEWAY.authorize("card")).thenReturn(true);
            GATEWAY.authorize("card");
            throw new IllegalStateException();
        }
    }

    @Test
    void aFailureShowsTheCallsOfItsOwnTest() {
        assertThat(Jupiter.run(Failing.class).failures())
                .extracting(failure -> failure.getSuppressed()[0].getMessage())
                .hasSize(2)
                .containsOnly("Calls in this test:\ngateway.authorize(\"card\") -> true  [stubbed]");
    }

    @Test
    void withoutAWorldItIsRefusedUntilAskedFor() {
        Cart cart = Mockito.mock(Cart.class, onCrispy());
        cart.name();

        assertThat(refusalOf(() -> spy(cart)))
                .isEqualTo(
                        "Cannot use the spy of cart: a mock's calls are kept only in a test that has a world, as @ExtendWith(CrispyExtension.class) gives it. Call spyInto on the mock to keep them from then on.");
        spyInto(cart);
        cart.total();
        assertThat(namesOf(spy(cart))).containsExactly("total");
        CrispyWorld.reset();
    }
}
