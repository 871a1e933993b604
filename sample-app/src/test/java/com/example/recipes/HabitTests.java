package com.example.recipes;

import static org.mockito.ArgumentMatchers.anyString;

import dev.crispy.Crispy;
import dev.crispy.api.Times;
import dev.crispy.junit.TestDouble;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.util.ReflectionTestUtils;

/** Backs the manual's advice on field injection and on static imports. */
class HabitTests {
    interface Mailer {
        void send(String address);
    }

    static class Signup {
        @Autowired
        private Mailer mailer;

        void register(String address) {
            if (!address.isBlank()) {
                mailer.send(address);
            }
        }
    }

    @TestDouble
    Mailer mailer;

    Signup signup = new Signup();

    @BeforeEach
    void inject() {
        ReflectionTestUtils.setField(signup, "mailer", mailer);
    }

    @Test
    void aFieldGetsItsDouble() {
        signup.register("ann@example.com");

        Crispy.spy(mailer).on("send").verify(Times.once());
    }

    @Test
    void qualifiedNamesWorkBesideMockitosImports() {
        signup.register(" ");

        Crispy.spy(mailer).on(m -> m.send(anyString())).verify(Times.never());
    }
}
