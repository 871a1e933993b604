package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.Signup;
import dev.crispy.testing.Jupiter;
import java.util.function.LongSupplier;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** The annotations outside a test class, and in a hierarchy. */
class PlacementTests {
    @Configuration(proxyBeanMethods = false)
    static class SharedSpies {
        @CrispySpy
        Mailer mailer;

        @Bean
        Mailer ownMailer() {
            return new Mailer();
        }

        @Bean
        Signup signup(Mailer mailer) {
            return new Signup(mailer);
        }
    }

    record Steps(@CrispySpy Signup signup) {}

    @Nested
    @SpringJUnitConfig({SharedSpies.class, Steps.class})
    class OnABean {
        @RepeatedTest(2)
        void isInjectedAndSpiesInEveryTest(@Autowired SharedSpies shared, @Autowired Steps steps) {
            steps.signup().register("ann");

            spy(steps.signup()).on("register").verify(once());
            spy(shared.mailer).on("send").verify(once());
        }
    }

    static class WantsADouble {
        @CrispyDouble
        Mailer mailer;

        @Test
        void neverGetsHere() {
            Assertions.fail("The test ran.");
        }
    }

    @SpringJUnitConfig(WantsADouble.class)
    static class DoubleOnABean {
        @Test
        void neverGetsHere() {
            Assertions.fail("The test ran.");
        }
    }

    @Test
    void aDoubleWhereItCannotWorkIsAnError() {
        assertThat(Jupiter.run(WantsADouble.class).onlyFailure())
                .hasMessage(
                        "Cannot use @CrispyDouble on field WantsADouble.mailer: Spring has not put a double there. In a test without Spring, use @TestDouble. A Spring test needs the default listeners.");
        assertThat(Jupiter.run(DoubleOnABean.class).onlyFailure())
                .hasRootCauseMessage(
                        "Cannot use @CrispyDouble on field WantsADouble.mailer: Spring replaces beans only for the fields of a test class. Move it there, or return doubleOf from a @Bean method.");
    }

    static class MailSteps {
        @CrispyDouble("backup")
        Mailer named;

        @CrispyDouble
        Mailer main;
    }

    @SpringJUnitConfig(MailSteps.class)
    static class TwoDoublesOnABean {
        @CrispyDouble("main")
        Mailer main;

        @CrispyDouble("backup")
        Mailer backup;

        @Test
        void getsThem(@Autowired MailSteps steps) {
            assertThat(steps.named).isSameAs(backup);
            assertThat(steps.main).isSameAs(main);
        }
    }

    @Test
    void aBeansFieldGetsTheDoubleThatItNames() {
        Jupiter.run(TwoDoublesOnABean.class).assertPassed(1);
    }

    record Desk(Mailer someMailer, Signup someSignup) {}

    @Nested
    @SpringJUnitConfig
    @ContextHierarchy({
        @ContextConfiguration(classes = Mailer.class),
        @ContextConfiguration(classes = {Signup.class, Desk.class})
    })
    class InAHierarchy {
        @CrispyDouble
        Mailer ofParent;

        @CrispyDouble
        Signup ofChild;

        @Test
        void eachBeanIsReplacedOnce(@Autowired Desk desk, ApplicationContext context) {
            assertThat(desk).isEqualTo(new Desk(ofParent, ofChild));
            assertThat(context.getParent().getBean(Mailer.class)).isSameAs(ofParent);
            assertThat(context.getBeanNamesForType(Mailer.class)).isEmpty();
            assertThat(context.getParent().getBeanNamesForType(Signup.class)).isEmpty();
        }
    }

    @SpringJUnitConfig
    abstract static class Base<B> {
        @CrispySpy
        B bean;
    }

    @Nested
    @ContextConfiguration(classes = Lambdas.class)
    class OfATypeVariable extends Base<LongSupplier> {
        @Test
        void reachesALambda() {
            spy(bean).stub("getAsLong", 7);

            assertThat(bean.getAsLong()).isEqualTo(7);
        }
    }

    static class Lambdas {
        @Bean
        LongSupplier counter() {
            return () -> 1;
        }
    }
}
