package dev.crispy.spring;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.times;
import static dev.crispy.api.Times.twice;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.Signup;
import dev.crispy.testing.Jupiter;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.RepetitionInfo;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.extension.TestWatcher;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

class ParallelTests {
    static final class Serial {
        static String next() {
            return "real";
        }
    }

    @SpringJUnitConfig(MailApplication.class)
    static class Crowd {
        final Callable<?> ofTheField = doubleOf(Callable.class, Map.of("call", "field"));

        @CrispySpy
        Mailer mailer;

        @Autowired
        Signup signup;

        @RepeatedTest(300)
        void seesOnlyItsOwnAnswersAndCalls(RepetitionInfo repetition) throws Exception {
            int number = repetition.getCurrentRepetition();
            String mine = "test " + number;
            assertThat(Serial.next() + signup.register("ann")).isEqualTo("realto ann.");
            spy(mailer).stub("send", mine);
            spyInto(Serial.class).stub("next", mine);

            for (int i = 0; i < number; i++) {
                assertThat(List.of(signup.register(mine), Serial.next())).containsOnly(mine);
            }

            assertThat(ofTheField.call()).isEqualTo("field");
            spy(mailer).onAnyMethod().verify(times(number + 1));
            spy(Serial.class).onAnyMethod().verify(times(number));
        }
    }

    @SpringJUnitConfig(MailApplication.class)
    static class Bystanders {
        @RepeatedTest(100)
        void seeOrdinaryBeans(@Autowired Signup signup) {
            assertThat(Serial.next() + signup.register("ann")).isEqualTo("realto ann.");
            assertThat(CrispyWorld.trace()).hasToString("(no calls)");
        }
    }

    @Test
    void hundredsOfTestsShareABeanAndAStatic() {
        Jupiter.runInParallel(8, Crowd.class, Bystanders.class).assertPassed(400);
    }

    @SpringJUnitConfig(MailApplication.class)
    @TestMethodOrder(MethodOrderer.MethodName.class)
    @Execution(ExecutionMode.CONCURRENT)
    static class Overlapping {
        static final CyclicBarrier BOTH_HAVE_STUBBED = new CyclicBarrier(2);
        static final CompletableFuture<Object> FIRST_HAS_ENDED = new CompletableFuture<>();

        @RegisterExtension
        static final TestWatcher WATCHER = new TestWatcher() {
            @Override
            public void testSuccessful(ExtensionContext context) {
                FIRST_HAS_ENDED.complete(true);
            }
        };

        @CrispySpy
        Mailer mailer;

        @Test
        void endsFirst() throws Exception {
            spy(mailer).stub("ping", "first");
            BOTH_HAVE_STUBBED.await(30, TimeUnit.SECONDS);
            assertThat(mailer.ping()).isEqualTo("first");
        }

        @Test
        void endsLast() throws Exception {
            spy(mailer).stub("ping", "last");
            BOTH_HAVE_STUBBED.await(30, TimeUnit.SECONDS);
            assertThat(mailer.ping()).isEqualTo("last");
            FIRST_HAS_ENDED.get(30, TimeUnit.SECONDS);
            assertThat(mailer.ping()).isEqualTo("last");
            spy(mailer).on("ping").verify(twice());
        }
    }

    @Test
    void theEndOfOneTestLeavesTheOtherAlone() {
        Jupiter.runInParallel(4, Overlapping.class).assertPassed(2);
    }
}
