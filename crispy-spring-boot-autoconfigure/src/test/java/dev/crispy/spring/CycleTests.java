package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.twice;
import static dev.crispy.testing.Outcomes.namesOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;
import org.springframework.transaction.annotation.Transactional;

@SpringBootTest(properties = "spring.main.allow-circular-references=true")
class CycleTests {
    @Configuration(proxyBeanMethods = false)
    @EnableAutoConfiguration
    @Import({Ping.class, Pong.class, Selfish.class, ExposedSelfish.class})
    static class Application {}

    static class Ping {
        @Autowired
        private Pong pong;

        public int hit(int left) {
            return left == 0 ? 0 : 1 + pong.hit(left - 1);
        }
    }

    /** Its field keeps it from being wrapped. */
    static class Pong {
        @Autowired
        Ping ping;

        public int hit(int left) {
            return left == 0 ? 0 : 1 + ping.hit(left - 1);
        }
    }

    static class Selfish {
        @Autowired
        private Selfish self;

        public void outer() {
            self.inner();
            inner();
        }

        @Transactional
        public void inner() {}
    }

    static class ExposedSelfish {
        @Autowired
        @Lazy
        ExposedSelfish self;

        public void outer() {
            self.inner();
            inner();
            List.of(1).forEach(this::each);
        }

        public void inner() {}

        public void each(int number) {}
    }

    @Test
    void beansInACycleLogEachCallOnce(@CrispySpy Ping ping, @CrispySpy Pong pong) {
        assertThat(ping.hit(3)).isEqualTo(3);

        assertThat(spy(ping).receivedMessages())
                .extracting(call -> call.argument(0))
                .containsExactly(3, 1);
        assertThat(spy(pong).receivedMessages())
                .extracting(call -> call.argument(0))
                .containsExactly(2, 0);
    }

    @Test
    void aCallBackThroughAnUnspiedBeanIsNoSelfCall(@CrispySpy Pong pong) {
        pong.hit(2);

        spy(pong).on("hit").verify(twice());
    }

    @Test
    void aCallThroughTheInjectedSelfIsAnEntryAndAPlainOneIsNot(
            @CrispySpy Selfish wrapped, @CrispySpy ExposedSelfish inPlace) {
        wrapped.outer();
        inPlace.outer();

        assertThat(namesOf(spy(wrapped))).containsExactly("outer", "inner");
        assertThat(namesOf(spy(inPlace))).containsExactly("outer", "inner");
    }
}
