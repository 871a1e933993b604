package dev.crispy.spring;

import static dev.crispy.Crispy.named;
import static dev.crispy.Crispy.spy;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.Signup;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

@SpringBootTest(classes = MailApplication.class)
class BeanSpyTests {
    @Autowired
    Signup signup;

    @Autowired
    SpyRegistry spies;

    @CrispySpy
    Mailer mailer;

    @RepeatedTest(2)
    void seesCallsThroughInjectedReferencesAndStartsEachTestClean() {
        assertThat(signup.register("ann")).isEqualTo("to ann.");

        assertThat(spy(mailer).receivedMessages()).containsExactly(ReceivedMessage.of("send", "ann"));
        assertThat(spy(mailer).on("send").first().caller().orElseThrow().getClassName())
                .isEqualTo(Signup.class.getName());
        spy(mailer).stub("send", "left over").stop();
    }

    @Test
    void theRegistryGivesTheSameSpy() {
        assertThat(spies.spy(Mailer.class)).isSameAs(spy(mailer)).isSameAs(spies.spy("bulkMailer", Mailer.class));
        assertThat(spies.spiedBeanNames()).containsExactly("bulkMailer");
    }

    @Test
    @Tag("wrapped")
    void springTakesTheWrapperForASubclassProxy() {
        assertThat(AopUtils.isCglibProxy(mailer)).isTrue();
    }

    @Test
    void selfCallsAreOptInAndMessagesSaySo() {
        signup.register("ann");

        assertThat(failureOf(() -> spy(mailer).on("sign").verify())).isEqualTo("""
                Expected bulkMailer.sign(...) at least once, but it was never received.
                All calls to bulkMailer:
                  1. send("ann") -> "to ann."    at Signup.register
                A bean's calls to itself are seen only with @CrispySpy(selfCalls = true).""");
        assertThat(refusalOf(() -> spy(mailer).received("seal")))
                .isEqualTo(
                        "Cannot check bulkMailer.seal(): it is private, so only the bean itself calls it. Use @CrispySpy(selfCalls = true).");
    }

    @Test
    void aBeanCanBeChosenInMidTest() {
        assertThat(refusalOf(() -> spies.spy(Signup.class)))
                .isEqualTo(
                        "Cannot use the spy of signup: this test has not chosen that bean. Put @CrispySpy on a field, name it in crispy.beans, or call SpyRegistry.spyInto.");

        Spy<Signup> spy = spies.spyInto(Signup.class, named("front door"));
        signup.register("ann");

        assertThat(spy).isSameAs(spy(signup));
        assertThat(CrispyWorld.trace())
                .hasToString("front door.register(\"ann\") -> \"to ann.\"\n  bulkMailer.send(\"ann\") -> \"to ann.\"");
    }

    @Nested
    @SpringBootTest(classes = MailApplication.class)
    class Options {
        @Test
        void selfCalls(@CrispySpy(selfCalls = true) Mailer same) {
            spy(same).stub("seal", "!");

            assertThat(signup.register("ann")).isEqualTo("to ann!");
            assertThat(namesOf(spy(same))).containsExactly("send", "sign", "seal");
            assertThat(spy(same).on("send").first().caller().orElseThrow().getClassName())
                    .isEqualTo(Signup.class.getName());
        }

        @Test
        void noCallThrough(@CrispySpy(callThrough = false, except = "ping") Mailer same) {
            assertThat(signup.register("ann")).isNull();
            assertThat(same.ping()).isNull();
            assertThat(namesOf(spy(same))).containsExactly("send");
        }

        @Test
        void snapshots(@CrispySpy(snapshotArguments = true) Mailer same) {
            List<String> files = new ArrayList<>(List.of("a"));
            same.attach(files);
            files.clear();

            assertThat(spy(same).received("attach", List.of("a"))).isTrue();
        }
    }
}
