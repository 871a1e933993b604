package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.Crispy;
import dev.crispy.spring.fixtures.Injector;
import dev.crispy.spring.fixtures.MailApplication;
import dev.crispy.spring.fixtures.Mailer;
import dev.crispy.testing.Jupiter;
import java.io.IOException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Method;
import java.time.Clock;
import java.time.Instant;
import java.time.Year;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.core.ResolvableType;
import org.springframework.core.convert.converter.Converter;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** Which beans are wrapped, and that a wrapper looks like its bean. */
@SpringJUnitConfig
@TestPropertySource(properties = "crispy.beans=dev.crispy.spring.WrapperTests$*,clock")
class WrapperTests {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Marked {}

    @Marked
    static class Plain implements Converter<String, Integer> {
        private final List<String> seen = new ArrayList<>();
        private long total;

        @Override
        @Marked
        public Integer convert(@Marked String text) {
            total += text.isEmpty() ? 0L : text.length();
            Stream.of(text).forEach(each -> seen.add(each + total));
            return seen.size();
        }

        @SuppressWarnings("unchecked")
        <E extends Throwable> void fail(Throwable thrown) throws E {
            throw (E) thrown;
        }
    }

    static class ReadsAnothersField implements Comparable<ReadsAnothersField> {
        private final int rank = Integer.parseInt("1");

        @Override
        public int compareTo(ReadsAnothersField other) {
            return Integer.compare(rank, other.rank);
        }
    }

    static class ReachedByANestmate {
        private int hits;

        static final class Recorder {
            int hit(ReachedByANestmate counter) {
                return ++counter.hits;
            }
        }
    }

    static class HandsItselfOut {
        void registerIn(List<Object> registry) {
            registry.add(this);
        }
    }

    static class HandsAMethodOut {
        Runnable task() {
            return this::run;
        }

        void run() {}
    }

    static class LocksItself {
        synchronized void run() {}
    }

    static class HasAMarkedField {
        @Marked
        @SuppressWarnings("UnusedVariable")
        private String word;
    }

    @ConfigurationProperties("shop")
    static class Settings {}

    @Configuration(proxyBeanMethods = false)
    @Import({
        Plain.class,
        ReadsAnothersField.class,
        ReachedByANestmate.class,
        HandsItselfOut.class,
        HandsAMethodOut.class,
        LocksItself.class,
        HasAMarkedField.class,
        Settings.class
    })
    static class Application {
        @Bean
        Clock clock() {
            return Clock.systemUTC();
        }
    }

    @Autowired
    ApplicationContext context;

    @ParameterizedTest
    @ValueSource(
            classes = {
                ReadsAnothersField.class,
                ReachedByANestmate.class,
                HandsItselfOut.class,
                HandsAMethodOut.class,
                LocksItself.class,
                HasAMarkedField.class,
                Settings.class
            })
    void aBeanThatAWrapperCouldChangeIsSpiedOnInPlace(Class<?> type) {
        assertThat(context.getBean(type)).isExactlyInstanceOf(type).matches(Crispy::isSpied);
    }

    @Test
    @Tag("wrapped")
    void aPlainBeanIsWrapped() {
        assertThat(context.getBean(Plain.class)).isNotExactlyInstanceOf(Plain.class);
    }

    @Test
    void aSpiedBeanLooksLikeItself(@Autowired Plain plain) throws Exception {
        Method convert = plain.getClass().getDeclaredMethod("convert", String.class);

        assertThat(ResolvableType.forInstance(plain).as(Converter.class).resolveGenerics())
                .containsExactly(String.class, Integer.class);
        assertThat(plain.getClass().getGenericInterfaces()).contains(Plain.class.getGenericInterfaces());
        assertThat(List.<AnnotatedElement>of(plain.getClass(), convert, convert.getParameters()[0]))
                .allMatch(element -> element.isAnnotationPresent(Marked.class));
        assertThat(java.beans.Introspector.getBeanInfo(plain.getClass(), Object.class)
                        .getPropertyDescriptors())
                .isEmpty();
        assertThatThrownBy(() -> plain.fail(new IOException())).isInstanceOf(IOException.class);
    }

    @Test
    void anObjectThatTheJvmSharesIsSpiedOnOnlyAsABean(@Autowired Clock clock) {
        spy(clock).stub("instant", Instant.EPOCH);

        assertThat(Clock.systemUTC().instant()).isAfter(Instant.EPOCH);
        assertThat(Year.now(clock)).isEqualTo(Year.of(1970));
        spy(clock).on("instant").verify(once());
    }

    static class Injected {
        private String word;

        String word() {
            return word;
        }
    }

    @Import(Injected.class)
    static class LateInjection {
        @Bean
        static BeanPostProcessor words() {
            return new BeanPostProcessor() {
                @Override
                public Object postProcessAfterInitialization(Object bean, String name) {
                    if (bean instanceof Injected) {
                        Injector.setWord(bean);
                    }
                    return bean;
                }
            };
        }
    }

    @SpringJUnitConfig(LateInjection.class)
    static class WithALaterPostProcessor {
        @Test
        void getsTheWord(@CrispySpy Injected injected) {
            assertThat(injected.word()).isEqualTo("hello");
        }
    }

    @Test
    void whatALaterPostProcessorInjectsReachesTheBean() {
        Jupiter.run(WithALaterPostProcessor.class).assertPassed(1);
    }

    @SpringJUnitConfig
    static class ChecksTheClass {
        @Configuration(proxyBeanMethods = false)
        @Import(MailApplication.class)
        static class Application {
            @Bean
            String check(Mailer mailer) {
                return Map.of(Mailer.class, "known").get(mailer.getClass()).strip();
            }
        }

        @Test
        void needsTheContext(@CrispySpy Mailer mailer) {
            assertThat(mailer).isNotNull();
        }
    }

    @Test
    @Tag("wrapped")
    void aFailedStartNamesTheWrappedBeans() {
        assertThat(Jupiter.run(ChecksTheClass.class).onlyFailure().getSuppressed())
                .anySatisfy(
                        note -> assertThat(note)
                                .hasMessage(
                                        "Crispy had wrapped these beans, which changes their getClass(): bulkMailer, signup. If that keeps the context from starting, name them in crispy.in-place."));
    }
}
