package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.internal.spi.MockitoMocks;
import dev.crispy.testing.FreshJvm;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

class MockitoStartTests {

    interface Prices {
        int priceOf(String item);
    }

    static final class FirstUse {

        public static void main(String[] arguments) {
            Prices prices = doubleOf(Prices.class);
            spy(prices).when(p -> p.priceOf(Args.any())).returns(7);
            System.out.println("price " + prices.priceOf("tea"));
            describe("a double", prices);
            describe("a mock", Mockito.mock(Prices.class));
        }

        private static void describe(String what, Object object) {
            boolean isMock = MockitoMocks.isMock(object);
            Package mockMaker =
                    ClassLoader.getSystemClassLoader().getDefinedPackage("org.mockito.internal.creation.bytebuddy");
            System.out.println(what + ": is a mock " + isMock + ", Mockito started " + (mockMaker != null));
        }

        private FirstUse() {}
    }

    @Test
    void crispyLeavesMockitoUnstartedYetKnowsItsFirstMock() throws Exception {
        assertThat(FreshJvm.outputOf(FirstUse.class))
                .containsSubsequence(
                        "price 7",
                        "a double: is a mock false, Mockito started false",
                        "a mock: is a mock true, Mockito started true");
    }
}
