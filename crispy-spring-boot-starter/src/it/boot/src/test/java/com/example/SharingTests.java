package com.example;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.verify;
import static org.mockito.Mockito.when;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

/** Three classes that know nothing of Crispy. Stock Spring starts a context for each. */
final class SharingTests {
    private static final AtomicInteger STARTS = new AtomicInteger();

    private SharingTests() {}

    static class Names {
        public String first() {
            return "ann";
        }
    }

    static class Greeter {
        private final Names names;

        Greeter(Names names) {
            this.names = names;
            STARTS.incrementAndGet();
        }

        public String greet() {
            return "hello " + names.first();
        }
    }

    @SpringBootTest(classes = {Names.class, Greeter.class})
    static class WithAMock {
        @Autowired
        Greeter greeter;

        @MockitoBean
        Names names;

        @Test
        void theMockAnswers() {
            when(names.first()).thenReturn("bob");

            assertThat(greeter.greet()).isEqualTo("hello bob");
            assertThat(STARTS).hasValue(1);
        }
    }

    @SpringBootTest(classes = {Names.class, Greeter.class})
    static class WithASpy {
        @Autowired
        Greeter greeter;

        @MockitoSpyBean
        Names names;

        @Test
        void theSpySeesTheCall() {
            assertThat(greeter.greet()).isEqualTo("hello ann");
            verify(names).first();
            assertThat(STARTS).hasValue(1);
        }
    }

    @SpringBootTest(classes = {Names.class, Greeter.class})
    static class WithNeither {
        @Autowired
        Greeter greeter;

        @Test
        void theBeanIsReal() {
            assertThat(greeter.greet()).isEqualTo("hello ann");
            assertThat(STARTS).hasValue(1);
        }
    }
}
