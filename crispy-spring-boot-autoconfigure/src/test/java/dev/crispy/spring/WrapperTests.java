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
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.reflect.Method;
import java.time.Clock;
import java.time.Instant;
import java.time.Year;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.beans.factory.FactoryBean;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Scope;
import org.springframework.core.Ordered;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.Order;
import org.springframework.stereotype.Service;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

/** Which beans are wrapped, and that a wrapper looks like its bean. */
@SpringJUnitConfig
@TestPropertySource(properties = "crispy.beans=dev.crispy.spring.WrapperTests$*,clock")
class WrapperTests {
    @Retention(RetentionPolicy.RUNTIME)
    @interface Marked {}

    @Retention(RetentionPolicy.RUNTIME)
    @java.lang.annotation.Target(ElementType.TYPE_USE)
    @interface OnType {}

    interface Converter<A, B> {
        B convert(A value);
    }

    @Service
    static class Plain implements Converter<String, Integer> {
        private final List<String> seen = new ArrayList<>();
        private long total;

        @Override
        @Order(1)
        public Integer convert(@Qualifier("any") String text) {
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

    static class HasAMarkedParameter {
        void take(@Marked String word) {}
    }

    static class HasAMarkedTypeArgument {
        void take(List<? extends @OnType CharSequence> words) {}
    }

    interface MarkedContract {
        @Marked
        default void run() {}
    }

    static class HasAMarkedInterface implements MarkedContract {}

    static class HasALibrarysInterface implements Ordered {
        @Override
        public int getOrder() {
            return 1;
        }
    }

    static class GenericBase<T> {}

    static class HasAGenericBase extends GenericBase<String> {}

    @Scope("prototype")
    static class Prototype {}

    static class ClosedBySpring implements AutoCloseable {
        @Override
        public void close() {}
    }

    static class StraightFromNew {}

    static class FromAVariable {}

    static class FromABranch {}

    static class FromAFactoryBean {}

    @Configuration(proxyBeanMethods = false)
    @Import({
        Plain.class,
        ReadsAnothersField.class,
        ReachedByANestmate.class,
        HandsItselfOut.class,
        HandsAMethodOut.class,
        LocksItself.class,
        HasAMarkedField.class,
        Settings.class,
        HasAMarkedParameter.class,
        HasAMarkedTypeArgument.class,
        HasAMarkedInterface.class,
        HasALibrarysInterface.class,
        HasAGenericBase.class,
        Prototype.class,
        ClosedBySpring.class
    })
    static class Application {
        @Bean
        StraightFromNew straight() {
            return new StraightFromNew();
        }

        @Bean
        FromAVariable fromAVariable() {
            FromAVariable made = new FromAVariable();
            Objects.requireNonNull(made);
            return made;
        }

        @Bean
        FromABranch fromABranch(ApplicationContext context) {
            return context.containsBean("other") ? context.getBean("other", FromABranch.class) : new FromABranch();
        }

        @Bean
        FactoryBean<FromAFactoryBean> fromAFactoryBean() {
            return new FactoryBean<>() {
                @Override
                public FromAFactoryBean getObject() {
                    return new FromAFactoryBean();
                }

                @Override
                public Class<?> getObjectType() {
                    return FromAFactoryBean.class;
                }
            };
        }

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
                Settings.class,
                HasAMarkedParameter.class,
                HasAMarkedTypeArgument.class,
                HasAMarkedInterface.class,
                HasALibrarysInterface.class,
                HasAGenericBase.class,
                Prototype.class,
                ClosedBySpring.class,
                FromAVariable.class,
                FromABranch.class,
                FromAFactoryBean.class
            })
    void aBeanThatAWrapperCouldChangeIsSpiedOnInPlace(Class<?> type) {
        assertThat(context.getBean(type)).isExactlyInstanceOf(type).matches(Crispy::isSpied);
    }

    @Test
    @Tag("wrapped")
    void aPlainBeanIsWrapped() {
        assertThat(context.getBean(Plain.class)).isNotExactlyInstanceOf(Plain.class);
        assertThat(context.getBean(StraightFromNew.class)).isNotExactlyInstanceOf(StraightFromNew.class);
    }

    @Test
    void aSpiedBeanLooksLikeItself(@Autowired Plain plain) throws Exception {
        Method convert = plain.getClass().getDeclaredMethod("convert", String.class);

        assertThat(ResolvableType.forInstance(plain).as(Converter.class).resolveGenerics())
                .containsExactly(String.class, Integer.class);
        assertThat(plain.getClass().getGenericInterfaces()).contains(Plain.class.getGenericInterfaces());
        assertThat(plain.getClass()).hasAnnotation(Service.class);
        assertThat(convert.getAnnotation(Order.class).value()).isOne();
        assertThat(convert.getParameters()[0].getAnnotation(Qualifier.class).value())
                .isEqualTo("any");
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
