package dev.crispy.spring;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import java.util.Map;
import java.util.StringJoiner;
import org.junit.jupiter.api.RepeatedTest;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.ApplicationRunner;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ApplicationListener;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Lazy;

@SpringBootTest
class StartupTests {
    interface Sms {
        String text();
    }

    @Configuration(proxyBeanMethods = false)
    @Import(MailApplication.class)
    static class Application {
        @Bean
        ApplicationRunner welcome(Mailer mailer) {
            return arguments -> mailer.send("admin");
        }

        @Bean
        ApplicationListener<ApplicationReadyEvent> announce(Mailer mailer) {
            return ready -> mailer.ping();
        }

        @Bean
        @Lazy
        Sms sms() {
            return doubleOf(Sms.class, Map.of("text", "from the bean method"));
        }

        @Bean
        StringJoiner nobodysChoice() {
            return new StringJoiner(",");
        }
    }

    @CrispySpy
    Mailer mailer;

    @Autowired
    SpyRegistry spies;

    @RepeatedTest(2)
    void startupCallsAreKeptApartFromEveryTestsLog() {
        mailer.sign("in the test");

        assertThat(spies.startupMessages(Mailer.class))
                .containsExactly(ReceivedMessage.of("send", "admin"), ReceivedMessage.of("ping"));
        assertThat(namesOf(spy(mailer))).containsExactly("sign");
        assertThat(refusalOf(() -> spies.startupMessages(StringJoiner.class)))
                .startsWith(
                        "Cannot list the start-up messages of nobodysChoice: it was not spied on while the context started.");
    }

    @RepeatedTest(2)
    void whatABeanMethodMakesLastsWithItsContextEvenIfATestTriggeredIt(@Autowired ApplicationContext context) {
        Sms sms = context.getBean(Sms.class);

        assertThat(sms.text()).isEqualTo("from the bean method");
        spies.spy(Sms.class).stub("text", "from the test").on("text").verify(once());
    }
}
