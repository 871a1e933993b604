package com.example;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispyDouble;
import dev.crispy.spring.CrispySpy;
import java.util.HashSet;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.springframework.aot.AotDetector;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;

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

    /** The contexts that this class and the one that could lend to it have had. */
    static final Set<ApplicationContext> CONTEXTS = new HashSet<>();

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

    @Test
    void borrowsNoContext(ApplicationContext context) {
        assertThat(CONTEXTS.add(context)).isTrue();
    }
}
