package dev.crispy.spring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.spring.fixtures.clinic.Post;
import dev.crispy.testing.Jupiter;
import org.aspectj.lang.ProceedingJoinPoint;
import org.aspectj.lang.annotation.Around;
import org.aspectj.lang.annotation.Aspect;
import org.junit.jupiter.api.Test;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.EnableAspectJAutoProxy;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

class AspectTraceTests {
    @Aspect
    static class Timing {
        @Around("execution(* send(..))")
        public Object time(ProceedingJoinPoint call) throws Throwable {
            return call.proceed();
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableAspectJAutoProxy
    @Import({Timing.class, Post.class})
    static class Application {}

    @SpringJUnitConfig(Application.class)
    static class Failing {
        @Test
        void fails(@CrispySpy Timing timing, @CrispySpy Post post) {
            post.send("tea");
            throw new AssertionError(CrispyWorld.trace().outline());
        }
    }

    @Test
    void anAspectsOwnMethodIsInTheOutlineButNotInTheTraceOfAFailure() {
        Throwable failure = Jupiter.run(Failing.class).onlyFailure();

        assertThat(failure).hasMessage("timing.time\n  post.send\n");
        assertThat(failure.getSuppressed())
                .extracting(Throwable::getMessage)
                .containsExactly("Calls in this test:\npost.send(\"tea\")");
    }
}
