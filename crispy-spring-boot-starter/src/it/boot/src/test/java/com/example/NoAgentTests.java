package com.example;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.CrispyException;
import dev.crispy.spring.CrispySpy;
import dev.crispy.spring.SpyRegistry;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.context.SpringBootTest;

/** Runs in a JVM that forbids attaching. */
@SpringBootTest(classes = {StarterTests.Greeter.class, NoAgentTests.FinalBean.class})
class NoAgentTests {
    static final class FinalBean {
        int size() {
            return 1;
        }
    }

    /** Its wish must not stop the context that it would share. */
    static class AnotherTestClass {
        @CrispySpy
        FinalBean bean;
    }

    @CrispySpy
    StarterTests.Greeter greeter;

    @Test
    void aProxiedBeanStillWorks() {
        spy(greeter).when(g -> g.greet("ann")).answers(call -> call.callOriginal() + "!");

        assertThat(greeter.greet("ann")).isEqualTo("hello ann!");
    }

    @Test
    void aBeanThatNeedsTheAgentGivesTheFlag(@Autowired SpyRegistry spies, @Autowired FinalBean bean) {
        assertThat(bean.size()).isEqualTo(1);
        assertThatThrownBy(() -> spies.spyInto(FinalBean.class))
                .isInstanceOf(CrispyException.class)
                .hasMessageContaining("-javaagent:");
    }
}
