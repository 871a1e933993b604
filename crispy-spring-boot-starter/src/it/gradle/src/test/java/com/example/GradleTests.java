package com.example;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispySpy;
import java.lang.management.ManagementFactory;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.test.context.bean.override.mockito.MockitoBean;

final class GradleTests {
    private static final AtomicInteger STARTS = new AtomicInteger();

    private GradleTests() {}

    static class Names {
        public String first() {
            return "ann";
        }
    }

    record Greeter(Names names) {
        Greeter {
            STARTS.incrementAndGet();
        }

        String greet() {
            return "hello " + names.first();
        }
    }

    @SpringBootTest(classes = {Names.class, Greeter.class})
    static class WithASpy {
        @CrispySpy
        Greeter greeter;

        @Test
        void aFinalBeanIsSpiedOnByTheAgent() {
            spy(greeter).stub("greet", "hi");

            assertThat(greeter.greet()).isEqualTo("hi");
            assertThat(ManagementFactory.getRuntimeMXBean().getInputArguments())
                    .anyMatch(flag -> flag.matches("-javaagent:.*crispy-core.*"));
        }
    }

    @SpringBootTest(classes = {Names.class, Greeter.class})
    static class WithAMock {
        @MockitoBean
        Names names;

        @Test
        void borrowsTheRunningContext(@Autowired Greeter greeter) {
            Mockito.when(names.first()).thenReturn("bob");

            assertThat(greeter.greet()).isEqualTo("hello bob");
            assertThat(STARTS).hasValue(1);
        }
    }
}
