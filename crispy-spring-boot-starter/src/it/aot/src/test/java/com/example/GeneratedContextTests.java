package com.example;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispyDouble;
import dev.crispy.spring.CrispySpy;
import org.junit.jupiter.api.Test;
import org.springframework.aot.AotDetector;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(classes = {GeneratedContextTests.Names.class, GeneratedContextTests.Greeter.class})
class GeneratedContextTests {
    static class Names {
        public String first() {
            return "ann";
        }
    }

    static class Greeter {
        private final Names names;

        Greeter(Names names) {
            this.names = names;
        }

        public String greet() {
            return "hello " + names.first();
        }
    }

    @CrispySpy
    Greeter greeter;

    @CrispyDouble
    Names names;

    @Test
    void spiesAndDoublesWork() {
        spy(names).when(n -> n.first()).returns("bob");

        assertThat(AotDetector.useGeneratedArtifacts()).isTrue();
        assertThat(greeter.greet()).isEqualTo("hello bob");
        spy(greeter).on(g -> g.greet()).verify(once());
    }
}
