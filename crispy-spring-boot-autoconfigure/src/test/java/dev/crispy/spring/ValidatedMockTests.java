package dev.crispy.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import dev.crispy.mockito.CrispyMockMaker;
import jakarta.validation.Valid;
import jakarta.validation.Validation;
import jakarta.validation.ValidatorFactory;
import jakarta.validation.constraints.NotNull;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;

class ValidatedMockTests {
    public static class Address {
        @NotNull
        public String getCity() {
            return null;
        }
    }

    public static class Order {
        @Valid
        public Address getAddress() {
            return null;
        }

        public List<@Valid Address> getOthers() {
            return List.of();
        }
    }

    @Test
    void beanValidationCascadesThroughAMocksGetter() {
        Order order = mock(Order.class, Mockito.withSettings().mockMaker(CrispyMockMaker.class.getName()));
        when(order.getAddress()).thenReturn(new Address());

        try (ValidatorFactory validation = Validation.buildDefaultValidatorFactory()) {
            assertThat(validation.getValidator().validate(order))
                    .map(each -> each.getPropertyPath().toString())
                    .containsExactly("address.city");
        }
    }
}
