package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.verifyInOrder;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.Crispy;
import dev.crispy.CrispyWorld;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.Signup;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.annotation.DirtiesContext;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.context.ContextHierarchy;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

class ContextKindTests {
    @Nested
    @SpringJUnitConfig
    @ContextHierarchy({@ContextConfiguration(classes = Mailer.class), @ContextConfiguration(classes = Signup.class)})
    class Hierarchy {
        @CrispySpy
        Mailer inParent;

        @CrispySpy
        Signup inChild;

        @RepeatedTest(2)
        void spiesOnBothLevels(@Autowired SpyRegistry spies) {
            inChild.register("ann");

            verifyInOrder(spy(inChild).on("register"), spy(inParent).on("send"));
            assertThat(spies.spy(Mailer.class).receivedOnce("send")).isTrue();
            assertThat(spies.spiedBeanNames()).hasSize(2);
        }
    }

    @Nested
    @SpringJUnitConfig(MailApplication.class)
    @TestPropertySource(properties = "dirtied=true")
    @TestInstance(TestInstance.Lifecycle.PER_CLASS)
    @DirtiesContext(classMode = DirtiesContext.ClassMode.AFTER_EACH_TEST_METHOD)
    class Dirtied {
        final List<Mailer> earlier = new ArrayList<>();

        @CrispySpy
        Mailer mailer;

        @Autowired
        Signup signup;

        @RepeatedTest(2)
        void followsTheNewContext() {
            signup.register("ann");

            spy(mailer).on("send").verify(once());
            assertThat(earlier).noneMatch(Crispy::isSpied);
            earlier.add(mailer);
        }
    }

    @Nested
    @SpringJUnitConfig(MailApplication.class)
    class Replaced {
        @CrispyDouble
        Mailer mailer;

        @Test
        void aDoubleTakesTheBeansPlace(@Autowired Signup signup) {
            assertThat(signup.register("ann")).isNull();

            assertThat(CrispyWorld.trace()).hasToString("bulkMailer.send(\"ann\") -> null");
        }
    }
}
