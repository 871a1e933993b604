package com.example.recipes;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.spring.CrispySpy;
import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.util.Assert;

@SpringJUnitConfig
class AsyncFailureTests {
    static class Mailer {
        @Async
        public void send(String address) {
            Assert.hasText(address, "There is no address.");
        }
    }

    @Configuration
    @EnableAsync
    @Import(Mailer.class)
    static class Beans {}

    @CrispySpy
    Mailer mailer;

    @Test
    void refusesABlankAddress() {
        mailer.send(" ");

        ReceivedMessage call = spy(mailer).on("send").await(Duration.ofSeconds(10));

        assertThat(call.thrown().orElseThrow()).hasMessage("There is no address.");
    }
}
