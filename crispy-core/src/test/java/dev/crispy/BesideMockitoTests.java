package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.fixtures.Cart;
import dev.crispy.fixtures.Gateway;
import dev.crispy.fixtures.Ids;
import dev.crispy.junit.CrispyExtension;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.mockito.MockedStatic;
import org.mockito.Mockito;

@ExtendWith(CrispyExtension.class)
@SuppressWarnings({"DirectInvocationOnMock", "MockNotUsedInProduction"})
class BesideMockitoTests {
    @AfterEach
    void mockitoIsLeftClean() {
        Mockito.validateMockitoUsage();
    }

    static Stream<Cart> carts() {
        return Stream.of(Mockito.mock(Cart.class), Mockito.spy(new Cart()));
    }

    @ParameterizedTest
    @MethodSource("carts")
    void stubbingAndVerifyingAreNoCalls(Cart cart) {
        spyInto(cart).on("name").expect(once());
        Mockito.doReturn(5L).when(cart).total();
        Mockito.when(cart.name()).thenReturn("mocked");
        Mockito.doNothing().when(cart).keep(Mockito.any());

        assertThat(cart.name() + cart.total()).isEqualTo("mocked5");

        Mockito.verify(cart).name();
        assertThat(namesOf(spy(cart))).containsExactly("name", "total");
    }

    @Test
    void soItIsOnAnInterfaceAndOnStatics() {
        Gateway gateway = Mockito.mock(Gateway.class);
        spyInto(gateway);
        spyInto(Ids.class);
        try (MockedStatic<Ids> ids = Mockito.mockStatic(Ids.class)) {
            ids.when(Ids::next).thenReturn("mocked");
            Mockito.lenient().when(gateway.authorize("mocked")).thenReturn(true);

            assertThat(gateway.authorize(Ids.next())).isTrue();

            ids.verify(Ids::next);
            Mockito.verify(gateway).authorize("mocked");
        }
        assertThat(CrispyWorld.trace()).hasToString("Ids.next() -> \"mocked\"\ngateway.authorize(\"mocked\") -> true");
    }

    @Test
    void mockitosVerifyIsNotAnsweredByAStub() {
        Cart cart = Mockito.mock(Cart.class);
        spyIntoInstances(Cart.class).stub("name", "stubbed");

        assertThatThrownBy(() -> Mockito.verify(cart).name()).hasMessageContaining("Wanted but not invoked");
    }

    @Test
    void mockitosWhenAroundAStubbedCallIsRefused() {
        Cart cart = Mockito.mock(Cart.class);
        spyInto(cart).stub("name", "stubbed");

        assertThat(refusalOf(() -> Mockito.when(cart.name()).thenReturn("mocked")))
                .isEqualTo(
                        "Cannot stub name() with Mockito's when(...): a stub of Crispy's has answered the call before Mockito saw it. Use doReturn(...).when(mock), or stub it with Crispy.");
    }

    @Test
    void aCallersLineSurvivesMockitosRetransformation() {
        class Client {
            void go(Gateway gateway) {
                gateway.authorize("card");
            }
        }
        Gateway gateway = doubleOf(Gateway.class);
        new Client().go(gateway);
        new Client().go(gateway);
        StackTraceElement line = spy(gateway).on("authorize").first().caller().orElseThrow();

        assertThat(Mockito.mock(Client.class)).isNotNull();

        assertThat(spy(gateway).on("authorize").last().caller()).contains(line);
    }
}
