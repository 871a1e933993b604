package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.context.annotation.Scope;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig
class ScopeTests {
    static final AtomicInteger SLEEPERS_MADE = new AtomicInteger();

    static class Ticket {
        private int stamps;

        public int stamp() {
            return count();
        }

        private int count() {
            return ++stamps;
        }
    }

    static final class FinalTicket {
        String stamp() {
            return "real";
        }
    }

    static class Turnstile {
        public void turn() {}
    }

    static class Sleeper {
        Sleeper() {
            SLEEPERS_MADE.incrementAndGet();
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Application {
        @Bean
        @Scope("prototype")
        Ticket ticket() {
            return new Ticket();
        }

        @Bean
        @Scope("prototype")
        FinalTicket finalTicket() {
            return new FinalTicket();
        }

        @Bean
        FactoryBean<Turnstile> turnstile() {
            Turnstile only = new Turnstile();
            return new FactoryBean<>() {
                @Override
                public Turnstile getObject() {
                    return only;
                }

                @Override
                public Class<?> getObjectType() {
                    return Turnstile.class;
                }

                @Override
                public boolean isSingleton() {
                    return false;
                }
            };
        }

        @Bean
        IntSupplier nobodysLambda() {
            return () -> 1;
        }

        @Bean
        @Lazy
        Sleeper sleeper() {
            return new Sleeper();
        }
    }

    static class AnotherTestClass {
        @CrispySpy
        Sleeper sleeper;
    }

    @Autowired
    ApplicationContext context;

    @Autowired
    SpyRegistry spies;

    @Test
    void aPrototypeHasManyInstancesAndOneLog(@CrispySpy Ticket ticket) {
        Ticket other = context.getBean(Ticket.class);

        assertThat(List.of(ticket.stamp(), other.stamp(), ticket.stamp())).containsExactly(1, 1, 2);
        assertThat(spy(other)).isSameAs(spy(ticket));
        assertThat(spy(ticket).receivedMessages())
                .extracting(call -> call.receiver() == (Object) ticket)
                .containsExactly(true, false, true);
    }

    @Test
    void selfCallsReachLaterInstancesToo(@CrispySpy(selfCalls = true) Ticket ticket) {
        context.getBean(Ticket.class).stamp();

        assertThat(namesOf(spy(ticket))).containsExactly("stamp", "count");
    }

    @Test
    void aPrototypeCanBeChosenInMidTest() {
        spies.spyInto(FinalTicket.class).when(FinalTicket::stamp).returns("stubbed");

        assertThat(context.getBean(FinalTicket.class).stamp()).isEqualTo("stubbed");
    }

    @Test
    void aLazyBeanThatOnlyAnotherClassAsksForIsNeverCreated() {
        assertThat(spies.startupMessages(Sleeper.class)).isEmpty();
        assertThat(refusalOf(() -> spies.spy(Sleeper.class))).contains("this test has not chosen that bean");
        assertThat(SLEEPERS_MADE).hasValue(0);
    }

    @Test
    void anObjectThatAFactoryHandsOutAgainIsTheSameSpiedBean(@CrispySpy Turnstile turnstile) {
        context.getBean(Turnstile.class).turn();

        assertThat(context.getBean(Turnstile.class)).isSameAs(turnstile);
        spy(turnstile).on("turn").verify(once());
    }

    @Test
    void aLambdaCannotBeChosenInMidTest() {
        assertThat(refusalOf(() -> spies.spyInto(IntSupplier.class)))
                .isEqualTo("Cannot spy on nobodysLambda: it has no proxy, and its class, IntSupplier,"
                        + " cannot be woven. For a lambda, name the bean in a @CrispySpy or in crispy.beans.");
    }
}
