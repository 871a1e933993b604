package com.example.shop;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispyDouble;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.http.MediaType;
import org.springframework.test.web.servlet.assertj.MockMvcTester;
import org.springframework.test.web.servlet.assertj.MvcTestResult;

@WebMvcTest
class OrderControllerTests {
    @Autowired
    MockMvcTester web;

    @CrispyDouble
    Checkout checkout;

    @Test
    void answersWithTheReceipt() {
        spy(checkout).when(c -> c.place(new Basket("tea", 2, "card-7"))).returns(new Receipt("r-1"));

        assertThat(order()).hasStatusOk().hasBodyTextEqualTo("{\"id\":\"r-1\"}");
    }

    @Test
    void turnsARefusalIntoABadRequest() {
        spy(checkout).on("place").raises(new OrderRefusedException("The card was declined."));

        assertThat(order()).hasStatus(400);
    }

    private MvcTestResult order() {
        return web.post()
                .uri("/orders")
                .contentType(MediaType.APPLICATION_JSON)
                .content("{\"item\":\"tea\",\"quantity\":2,\"card\":\"card-7\"}")
                .exchange();
    }
}
