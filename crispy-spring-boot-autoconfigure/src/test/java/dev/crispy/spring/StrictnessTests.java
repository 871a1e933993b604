package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.junit.CrispySettings;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.testing.Jupiter;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

class StrictnessTests {
    @SpringJUnitConfig(MailApplication.class)
    static class LeavesAStubUnused {
        @CrispySpy
        Mailer mailer;

        @Test
        void test() {
            spy(mailer).stub("send", "unused");
        }
    }

    @TestPropertySource(properties = "crispy.strict=false")
    static class InALenientContext extends LeavesAStubUnused {}

    @CrispySettings(strict = true)
    static class Strict extends InALenientContext {}

    @CrispySettings(strict = false)
    static class Lenient extends LeavesAStubUnused {}

    @Test
    void theAnnotationWinsOverBoth() {
        assertThat(Jupiter.run(Strict.class).onlyFailure()).hasMessageContaining("was never used");
        Jupiter.run(Map.of("crispy.strict", "true"), Lenient.class).assertPassed(1);
    }

    @Test
    void thePlatformsPropertyHoldsUnlessSpringHasItsOwn() {
        Map<String, String> strict = Map.of("crispy.strict", "true");

        assertThat(Jupiter.run(strict, LeavesAStubUnused.class).onlyFailure()).hasMessageContaining("was never used");
        Jupiter.run(strict, InALenientContext.class).assertPassed(1);
        Jupiter.run(LeavesAStubUnused.class).assertPassed(1);
    }
}
