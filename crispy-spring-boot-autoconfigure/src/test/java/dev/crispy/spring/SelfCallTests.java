package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.never;
import static dev.crispy.testing.Outcomes.failureOf;
import static dev.crispy.testing.Outcomes.namesOf;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.aop.ProxyMethodInvocation;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** A bean's own calls are told by their receiver. */
@SpringJUnitConfig
class SelfCallTests {
    static class Handler {
        protected final List<Handler> next = new ArrayList<>();

        public void handle(String event) {
            next.forEach(each -> each.handle(event));
            audit(event);
            Stream.of(event).forEach(this::count);
            CompletableFuture.runAsync(() -> count(event)).join();
        }

        public void count(String event) {}

        protected void audit(String event) {}
    }

    public interface Weather {
        String sky(String town);

        default String home() {
            return sky("home");
        }
    }

    interface Rule {
        boolean allows(int value);

        default boolean forbids(int value) {
            return !allows(value);
        }
    }

    @Configuration(proxyBeanMethods = false)
    static class Application {
        @Bean
        Handler last() {
            return new Handler();
        }

        @Bean
        Handler first(Handler last) {
            Handler first = new Handler();
            first.next.add(last);
            return first;
        }

        /** As Spring makes an HTTP interface client. */
        @Bean
        Weather ofSpring() {
            return ProxyFactory.getProxy(Weather.class, (org.aopalliance.intercept.MethodInterceptor)
                    call -> answer(((ProxyMethodInvocation) call).getProxy(), call.getMethod(), call.getArguments()));
        }

        /** As Feign and MyBatis make theirs. */
        @Bean
        Weather ofALibrary() {
            return (Weather) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Weather.class}, Application::answer);
        }

        @Bean
        Rule rule() {
            return value -> false;
        }

        static Object answer(Object proxy, Method method, Object[] arguments) throws Throwable {
            return method.isDefault()
                    ? InvocationHandler.invokeDefault(proxy, method, arguments)
                    : method.getName().equals("hashCode") ? (Object) 1 : "real";
        }
    }

    @Test
    void aCallFromAnotherBeanOfTheSameClassIsNone(@CrispySpy Handler last, @Autowired Handler first) {
        first.handle("event");

        assertThat(namesOf(spy(last))).containsExactly("handle");
    }

    @Test
    void aCheckOnAProtectedMethodThatOnlyTheBeanCallsIsRefused(@CrispySpy Handler last) {
        last.handle("event");

        assertThat(List.of(
                        refusalOf(() -> spy(last).on("audit").verify(never())),
                        refusalOf(() -> spy(last).received("audit"))))
                .containsOnly(
                        "Cannot check last.audit(String): it is protected, and the bean's own calls to it are not seen. Use @CrispySpy(selfCalls = true).");
    }

    @Test
    void theHintIsGivenOnlyWhereTheBeanCallsThatMethod(@CrispySpy Handler last) {
        assertThat(failureOf(() -> spy(last).on("count").verify())).endsWith("@CrispySpy(selfCalls = true).");
        assertThat(failureOf(() -> spy(last).on("handle").verify())).endsWith("There were no calls to last.");
    }

    @Test
    void withSelfCallsTheStubReachesADefaultMethod(
            @CrispySpy(selfCalls = true) Weather ofSpring,
            @CrispySpy(selfCalls = true) Weather ofALibrary,
            @CrispySpy(selfCalls = true) Rule rule) {
        spy(ofSpring).stub("sky", "stubbed");
        spy(ofALibrary).stub("sky", "stubbed");
        spy(rule).stub("allows", true);

        assertThat(List.of(ofSpring.home(), ofALibrary.home(), rule.forbids(1)))
                .containsExactly("stubbed", "stubbed", false);
    }

    @Test
    void withoutThemItDoesNot(@CrispySpy Weather ofSpring, @CrispySpy Weather ofALibrary, @CrispySpy Rule rule) {
        assertThat(List.of(ofSpring.home(), ofALibrary.home(), rule.forbids(1))).containsExactly("real", "real", true);

        assertThat(CrispyWorld.trace())
                .hasToString("ofSpring.home() -> \"real\"\nofALibrary.home() -> \"real\"\nrule.forbids(1) -> true");
    }
}
