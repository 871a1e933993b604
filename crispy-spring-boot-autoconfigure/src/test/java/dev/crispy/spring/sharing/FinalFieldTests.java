package dev.crispy.spring.sharing;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.spring.CrispySpy;
import dev.crispy.testing.FreshJvm;
import dev.crispy.testing.Outcomes;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import net.bytebuddy.agent.ByteBuddyAgent;
import net.bytebuddy.agent.builder.AgentBuilder;
import net.bytebuddy.asm.Advice;
import net.bytebuddy.matcher.ElementMatchers;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.cache.CacheManager;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** From JDK 26 on, a JVM can deny reflective writes to final fields. These tests change {@code Field.set} to do the same. */
@Tag("sharing")
class FinalFieldTests {
    private static final String FLAG =
            "the JVM denies that. Start the test JVM with --enable-final-field-mutation=ALL-UNNAMED";

    static final class Denial {
        @Advice.OnMethodEnter
        static void deny(@Advice.This Field field) throws IllegalAccessException {
            if (Modifier.isFinal(field.getModifiers())) {
                throw new IllegalAccessException("The field is final.");
            }
        }

        private Denial() {}
    }

    static class Basket {
        final List<String> items = new ArrayList<>();
    }

    static class Till {
        private final List<Basket> sold = new ArrayList<>();

        int sell(Basket basket) {
            sold.add(basket);
            return sold.size();
        }
    }

    static class Rates {
        @Cacheable(cacheNames = "rates", key = "@keys.toString()")
        public int of() {
            return 20;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableCaching
    @Import({Till.class, Rates.class})
    static class Application {
        @Bean
        CacheManager caches() {
            return new ConcurrentMapCacheManager();
        }

        @Bean
        String keys() {
            return "key";
        }
    }

    @SpringJUnitConfig(Application.class)
    static class Plain {
        @Test
        void spies(@CrispySpy(snapshotArguments = true) Till till, @Autowired Rates rates) {
            assertThat(till.sell(new Basket()) + rates.of()).isEqualTo(21);

            spy(till).on("sell").verify(once());
            System.out.println(Outcomes.refusalOf(() -> spy(till).on("sell").argument(Basket.class)));
        }
    }

    @SpringJUnitConfig(Application.class)
    static class Mocking {
        @MockitoBean
        Rates rates;

        @Test
        void hasItsMock(@Autowired Rates bean) {
            assertThat(bean.of()).isZero();
        }
    }

    static final class Run {
        public static void main(String[] arguments) {
            new AgentBuilder.Default()
                    .disableClassFormatChanges()
                    .with(AgentBuilder.RedefinitionStrategy.RETRANSFORMATION)
                    .ignore(ElementMatchers.not(ElementMatchers.is(Field.class)))
                    .type(ElementMatchers.is(Field.class))
                    .transform((builder, type, loader, module, domain) ->
                            builder.visit(Advice.to(Denial.class).on(ElementMatchers.named("set"))))
                    .installOn(ByteBuddyAgent.install());
            Sharing.run(Plain.class, Mocking.class).assertPassed(2);
        }

        private Run() {}
    }

    @Test
    void noTestFailsAndSharingAndSnapshotsNameTheFlag() throws Exception {
        assertThat(FreshJvm.outputOf(Run.class))
                .anyMatch(line -> line.contains("crispy.share-contexts has no effect: Cannot write the final field ")
                        && line.endsWith(FLAG))
                .contains("Cannot write the final field " + Basket.class.getName() + ".items: " + FLAG);
    }
}
