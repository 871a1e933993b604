package dev.crispy.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.CrispyException;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.testing.Jupiter;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.test.context.TestExecutionListeners;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.test.context.support.DependencyInjectionTestExecutionListener;

class MisuseTests {
    @SpringJUnitConfig(MailApplication.class)
    abstract static class Misuse {
        @Test
        void neverGetsHere() {
            Assertions.fail("The test ran.");
        }
    }

    static class NoSuchBean extends Misuse {
        @CrispySpy
        Thread thread;
    }

    static class NoSuchName extends Misuse {
        @CrispySpy("bulkMaler")
        Mailer mailer;
    }

    static class WrongType extends Misuse {
        @CrispySpy("signup")
        Mailer mailer;
    }

    static class StaticField extends Misuse {
        @CrispySpy
        static Mailer mailer;
    }

    static class NotABean extends Misuse {
        @CrispySpy
        ApplicationEventPublisher events;
    }

    static class NoSuchMethod extends Misuse {
        @CrispySpy(except = "pig")
        Mailer mailer;
    }

    @TestExecutionListeners(DependencyInjectionTestExecutionListener.class)
    static class NoListener extends Misuse {
        @CrispySpy
        Mailer mailer;
    }

    @TestPropertySource(properties = "crispy.enabled=false")
    static class SwitchedOff extends Misuse {
        @CrispySpy
        Mailer mailer;
    }

    static Stream<Arguments> mistakes() {
        return Stream.of(
                Arguments.of(
                        NoSuchBean.class,
                        "thread: there is no bean of type java.lang.Thread. Add one to the context, or use @CrispyDouble."),
                Arguments.of(
                        NoSuchName.class, "mailer: there is no bean named \"bulkMaler\". Did you mean bulkMailer?"),
                Arguments.of(
                        WrongType.class,
                        "mailer: the bean signup is of type Signup, not Mailer. Correct the name or the type."),
                Arguments.of(
                        StaticField.class, "mailer: it is static, but a spy is chosen for each test. Remove static."),
                Arguments.of(
                        NotABean.class,
                        "events: ApplicationEventPublisher is supplied by the container and is no bean. Spy on a bean that listens to the events, or use @RecordApplicationEvents."),
                Arguments.of(
                        NoSuchMethod.class,
                        "mailer: Cannot except Mailer.pig: there is no such method. Did you mean ping()?"),
                Arguments.of(
                        NoListener.class,
                        "mailer: Crispy's TestExecutionListener did not run. Give @TestExecutionListeners mergeMode = MERGE_WITH_DEFAULTS."),
                Arguments.of(
                        SwitchedOff.class,
                        "mailer: crispy.enabled is false, so no bean is spied on. Remove that property."));
    }

    @ParameterizedTest
    @MethodSource("mistakes")
    void theErrorNamesTheFieldTheCauseAndTheFix(Class<?> testClass, String message) {
        assertThat(Jupiter.run(testClass).onlyFailure())
                .isInstanceOf(CrispyException.class)
                .hasMessage("Cannot use @CrispySpy on field " + testClass.getSimpleName() + "." + message);
    }
}
