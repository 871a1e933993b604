package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.event.EventListener;
import org.springframework.test.context.TestPropertySource;

class InPlaceFallbackTests {
    static final class FinalClass {
        String run() {
            return "final class";
        }
    }

    static class FinalMethod {
        private final String field = String.valueOf("final method");

        final String run() {
            return field;
        }
    }

    static class OpenField {
        final String field = String.valueOf("open field");
    }

    static class OwnEquals {
        @Override
        public boolean equals(Object other) {
            return other instanceof OwnEquals;
        }

        @Override
        public int hashCode() {
            return 7;
        }
    }

    @ConfigurationProperties("shop")
    record Settings(String name) {}

    static class PrivateListener {
        private int heard;

        @EventListener
        @SuppressWarnings({"UnusedMethod", "UnusedVariable"})
        private void hear(String news) {
            heard++;
        }

        int heard() {
            return heard;
        }
    }

    static class Wrapped {
        private int calls;

        Wrapped self() {
            return this;
        }

        int count() {
            return ++calls;
        }
    }

    @Configuration(proxyBeanMethods = false)
    @EnableConfigurationProperties(Settings.class)
    @Import({FinalClass.class, FinalMethod.class, OpenField.class, OwnEquals.class, PrivateListener.class, Wrapped.class
    })
    static class Application {
        @Bean
        Clock clock() {
            return Clock.fixed(Instant.EPOCH, ZoneOffset.UTC);
        }
    }

    static List<Object> behaviourOf(ApplicationContext context) {
        int heardBefore = context.getBean(PrivateListener.class).heard();
        context.publishEvent("news");
        Wrapped wrapped = context.getBean(Wrapped.class);
        return List.of(
                context.getBean(FinalClass.class).run(),
                context.getBean(FinalMethod.class).run(),
                context.getBean(OpenField.class).field,
                context.getBean(OwnEquals.class).equals(new OwnEquals()),
                context.getBean(Settings.class).name(),
                context.getBean(Clock.class).millis(),
                context.getBean(PrivateListener.class).heard() - heardBefore,
                wrapped.self() == wrapped,
                -wrapped.count() + wrapped.count());
    }

    @SpringBootTest(classes = Application.class, properties = "shop.name=corner")
    abstract static class Scenario {
        @Autowired
        ApplicationContext context;

        @Test
        void behavesAsWithoutCrispy() {
            assertThat(behaviourOf(context))
                    .containsExactly("final class", "final method", "open field", true, "corner", 0L, 1, true, 1);
        }
    }

    @Nested
    @TestPropertySource(properties = "crispy.enabled=false")
    class Disabled extends Scenario {
        @Test
        void wrapsNothing() {
            assertThat(AopUtils.isAopProxy(context.getBean(Wrapped.class))).isFalse();
        }
    }

    @Nested
    class Dormant extends Scenario {
        @Test
        void logsNothing() {
            behaviourOf(context);

            assertThat(CrispyWorld.trace()).hasToString("(no calls)");
        }

        @Test
        @Tag("wrapped")
        void isWrappedAllTheSame() {
            assertThat(AopUtils.isAopProxy(context.getBean(Wrapped.class))).isTrue();
        }
    }

    @Nested
    class Chosen extends Scenario {
        @CrispySpy
        FinalClass finalClass;

        @CrispySpy
        FinalMethod finalMethod;

        @CrispySpy
        OpenField openField;

        @CrispySpy
        OwnEquals ownEquals;

        @CrispySpy
        Settings settings;

        @CrispySpy
        PrivateListener privateListener;

        @CrispySpy
        Wrapped wrapped;

        @CrispySpy
        Clock clock;

        @Test
        void spiesInPlace() {
            spy(finalMethod).when(FinalMethod::run).returns("stubbed");
            spy(settings).stub("name", "stubbed");
            spy(clock).stub("millis", 5);

            assertThat(behaviourOf(context))
                    .containsSequence("final class", "stubbed", "open field", true, "stubbed", 5L);
            assertThat(List.of(finalClass, finalMethod, openField, ownEquals, settings, privateListener, clock))
                    .noneMatch(AopUtils::isAopProxy);
            spy(finalClass).on("run").verify(once());
        }
    }
}
