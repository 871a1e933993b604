package dev.crispy;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.testing.FreshJvm;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;

/** The tests that run in a JVM of their own must be able to fail. */
class FreshJvmTests {
    static final class Hanging {
        public static void main(String[] arguments) throws InterruptedException {
            Thread.currentThread().join();
        }

        private Hanging() {}
    }

    @Test
    void aJvmThatHangsIsKilled() {
        assertThatThrownBy(() -> FreshJvm.outputOn(
                        System.getProperty("java.class.path"),
                        List.of(Hanging.class.getName()),
                        Duration.ofMillis(200)))
                .hasMessageContaining("Still running after PT0.2S");
    }

    @Test
    void aJvmThatFailsShowsItsOutput() {
        assertThatThrownBy(() -> FreshJvm.outputOf(Object.class)).hasMessageContaining("java.lang.Object");
    }
}
