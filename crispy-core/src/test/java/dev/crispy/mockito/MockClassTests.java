package dev.crispy.mockito;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;
import static org.mockito.Mockito.withSettings;

import org.junit.jupiter.api.Test;
import org.mockito.MockMakers;
import org.mockito.MockSettings;
import org.mockito.Mockito;

/** A mock of Crispy's maker must look to the application as one of the inline maker does. */
@SuppressWarnings({"DirectInvocationOnMock", "MockNotUsedInProduction"})
class MockClassTests {
    @SuppressWarnings("EqualsGetClass")
    static class Customer {
        long id() {
            return 7;
        }

        @Override
        public boolean equals(Object other) {
            return other != null && getClass() == other.getClass() && id() == ((Customer) other).id();
        }

        @Override
        public int hashCode() {
            return Long.hashCode(id());
        }
    }

    static class Printer {}

    private static MockSettings onCrispy() {
        return Mockito.withSettings().mockMaker(CrispyMockMaker.class.getName());
    }

    @Test
    void aClassThatDeclaresEqualsKeepsItsClass() {
        Customer customer = mock(Customer.class, onCrispy());
        when(customer.id()).thenReturn(7L);

        assertThat(new Customer().equals(customer)).isTrue();
    }

    @Test
    void anyOtherIsASubclassUnlessTheInlineMakerIsAskedFor() {
        assertThat(mock(Printer.class, onCrispy()).getClass().getSuperclass()).isEqualTo(Printer.class);
        assertThat(mock(Printer.class, withSettings().mockMaker(MockMakers.INLINE)))
                .isExactlyInstanceOf(Printer.class);
    }
}
