package com.example.recipes;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.junit.TestDouble;
import org.junit.jupiter.api.Test;
import org.springframework.web.client.RestClient;

class RestClientTests {
    record Quote(String text) {}

    record Quotes(RestClient http) {
        String textOf(int id) {
            return http.get()
                    .uri("/quotes/{id}", id)
                    .retrieve()
                    .body(Quote.class)
                    .text();
        }
    }

    @Test
    void readsTheQuote(@TestDouble RestClient http) {
        spy(http)
                .when(h -> h.get().uri("/quotes/{id}", 7).retrieve().body(Quote.class))
                .returns(new Quote("Less is more."));

        assertThat(new Quotes(http).textOf(7)).isEqualTo("Less is more.");
    }
}
