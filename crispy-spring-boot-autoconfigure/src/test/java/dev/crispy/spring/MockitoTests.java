package dev.crispy.spring;

import static dev.crispy.Crispy.except;
import static dev.crispy.Crispy.spy;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.api.Times.once;
import static dev.crispy.testing.Outcomes.namesOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.junit.CrispyExtension;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.spring.fixtures.Signup;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.RepeatedTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mockito;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cglib.proxy.Enhancer;
import org.springframework.cglib.proxy.MethodInterceptor;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

class MockitoTests {
    @Nested
    @SpringJUnitConfig(MailApplication.class)
    class InOneClass {
        @MockitoBean
        Mailer mailer;

        @CrispySpy
        Signup signup;

        @Test
        void bothWork() {
            Mockito.when(mailer.send("ann")).thenReturn("mocked");

            assertThat(signup.register("ann")).isEqualTo("mocked");
            Mockito.verify(mailer).send("ann");
            spy(signup).on("register").verify(once());
        }
    }

    @Nested
    @SpringJUnitConfig(MailApplication.class)
    class OnABeanThatAnotherClassChose {
        @MockitoSpyBean
        Mailer mailer;

        @RepeatedTest(2)
        void mockitoWorksAndIsReset(@Autowired Signup signup) {
            assertThat(signup.register("ann")).isEqualTo("to ann.");
            Mockito.doReturn("mocked").when(mailer).send("ann");

            assertThat(signup.register("ann")).isEqualTo("mocked");
            Mockito.verify(mailer, Mockito.times(2)).send("ann");
        }
    }

    @Test
    @ExtendWith(CrispyExtension.class)
    void aPlainCglibProxyLogsEachCallOnce() {
        Mailer proxy = (Mailer) Enhancer.create(
                Mailer.class, (MethodInterceptor) (self, method, arguments, call) -> call.invokeSuper(self, arguments));
        spyInto(proxy, except("seal"));

        assertThat(proxy.send("ann")).isEqualTo("to ann.");
        assertThat(namesOf(spy(proxy))).containsExactly("send", "sign");
    }
}
