package com.example.shop;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.mockito.Mockito.mockingDetails;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.verifyNoMoreInteractions;
import static org.mockito.Mockito.when;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

/** Knows nothing of Crispy. Two lines in junit-platform.properties let it run in the other classes' context. */
@SpringBootTest
class DeclinedCardTests {
    @Autowired
    Checkout checkout;

    @MockitoBean
    PaymentGateway gateway;

    @Test
    void refusesTheOrder() {
        when(gateway.authorize("card-7")).thenReturn(false);

        assertThatThrownBy(() -> checkout.place(new Basket("tea", 2, "card-7"))).hasMessage("The card was declined.");

        verify(gateway).authorize("card-7");
        verifyNoMoreInteractions(gateway);
    }

    @Test
    void theBeanIsTheMock(@Autowired ApplicationContext context) {
        assertThat(mockingDetails(gateway).isMock()).isTrue();
        assertThat(context.getBean(PaymentGateway.class)).isSameAs(gateway);
    }
}
