package dev.crispy.spring;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.only;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.Calls;
import dev.crispy.api.Spy;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.Signup;
import dev.crispy.testing.Jupiter;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Year;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** The places that the annotation may stand in. */
class DeclarationTests {
    @Retention(RetentionPolicy.RUNTIME)
    @CrispySpy(callThrough = false)
    @interface Silenced {}

    @SpringJUnitConfig(MailApplication.class)
    abstract static class Base<T> {
        @CrispySpy
        private Mailer mailer;

        @CrispySpy
        T subject;

        Mailer mailer() {
            return mailer;
        }

        @RepeatedTest(2)
        void startsWithAnEmptyLog() {
            mailer.ping();
            assertThat(namesOf(spy(mailer))).containsExactly("ping");
            assertThat(spy(subject).receivedMessages()).isEmpty();
        }

        @Nested
        class InheritedInner {
            @RepeatedTest(2)
            void usesTheOuterFields() {
                startsWithAnEmptyLog();
            }
        }
    }

    static class Derived extends Base<Signup> {}

    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    static class PerClass extends Base<Signup> {
        private final Spy<?> times = spyInto(Year.class, only("isLeap")).stub("isLeap", true);

        @BeforeAll
        void stubForTheClass() {
            spy(mailer()).stub("send", "for the class");
        }

        @RepeatedTest(2)
        void keepsWhatTheClassMade() {
            assertThat(subject.register("ann")).isEqualTo("for the class");
            assertThat(Year.isLeap(1)).isTrue();
            assertThat(times.receivedOnce("isLeap")).isTrue();
        }
    }

    @Test
    void fieldsOnABaseClassServeSubclassesAndNestedClasses() {
        Jupiter.run(PerClass.class).assertPassed(6);
        Jupiter.run(Derived.class).assertPassed(4);

        assertThat(Year.isLeap(1)).isFalse();
    }

    @SpringJUnitConfig(MailApplication.class)
    static class Parameters {
        private final Mailer mailer;

        Parameters(@CrispySpy Mailer mailer) {
            this.mailer = mailer;
        }

        @BeforeEach
        void silence(@Silenced Signup signup) {
            assertThat(signup.register("ann")).isNull();
        }

        @RepeatedTest(2)
        void areInjectedAndSpiedOn(@Autowired Signup signup) {
            assertThat(namesOf(spy(signup))).containsExactly("register");
            assertThat(spy(mailer).receivedMessages()).isEmpty();
        }
    }

    @Test
    void parametersAndComposedAnnotationsWork() {
        Jupiter.run(Parameters.class).assertPassed(2);
    }

    @SpringJUnitConfig(MailApplication.class)
    @ExtendWith(CrispyExtension.class)
    static class Ending {
        @CrispySpy
        Mailer mailer;

        @Test
        void leavesAnExpectationUnmet() {
            mailer.ping();
            spy(mailer).on("send").expect(once());
        }
    }

    @Test
    void theListenerAndTheExtensionTogetherEndATestOnce() {
        Throwable failure = Jupiter.run(Ending.class).onlyFailure();

        assertThat(failure).hasMessageStartingWith("Expected bulkMailer.send(...) once, but it was never received.");
        assertThat(failure.getSuppressed())
                .singleElement()
                .extracting(Throwable::getMessage)
                .isEqualTo("Calls in this test:\nbulkMailer.ping() -> \"pong\"");
    }

    @SpringJUnitConfig(MailApplication.class)
    static class FieldInitializer {
        final Runnable task = doubleOf(Runnable.class);
        final Calls<Object> run = spy(task).on("run").expect(once());

        @Test
        void neverRuns() {
            assertThat(run.count()).isZero();
        }
    }

    @Test
    void whatAFieldInitializerExpectsIsCheckedWithItsTest() {
        Jupiter outcome = Jupiter.run(FieldInitializer.class);

        assertThat(outcome.onlyFailure()).hasMessageStartingWith("Expected runnable.run() once");
        assertThat(outcome.passed()).isZero();
    }
}
