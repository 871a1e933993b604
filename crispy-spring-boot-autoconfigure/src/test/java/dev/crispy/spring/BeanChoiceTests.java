package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.springframework.aop.support.AopUtils;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Primary;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig
class BeanChoiceTests {
    interface Channel<T> {
        String name();
    }

    static class Text implements Channel<String> {
        private final String name;

        Text(String name) {
            this.name = name;
        }

        @Override
        public String name() {
            return name;
        }
    }

    static class Numbers implements Channel<Integer> {
        @Override
        public String name() {
            return "numbers";
        }
    }

    interface Clock {}

    static class WallClock implements Clock {}

    static class Twin {}

    @Configuration(proxyBeanMethods = false)
    static class Application {
        @Bean
        @Primary
        Text main() {
            return new Text("main");
        }

        @Bean
        @Qualifier("fast")
        Text express() {
            return new Text("express");
        }

        @Bean({"archive", "attic"})
        Text archive() {
            return new Text("archive");
        }

        @Bean
        Text unchosen() {
            return new Text("unchosen");
        }

        @Bean
        Channel<Integer> numbers() {
            return new Numbers();
        }

        @Bean
        Clock declaredAsSupertype() {
            return new WallClock();
        }

        @Bean
        List<Twin> queue() {
            return new ArrayList<>();
        }

        @Bean
        Twin left() {
            return new Twin();
        }

        @Bean
        Twin right() {
            return new Twin();
        }
    }

    @CrispySpy
    Text primary;

    @CrispySpy
    @Qualifier("fast")
    Text qualified;

    @CrispySpy("attic")
    Channel<String> aliased;

    @CrispySpy
    Channel<Integer> generic;

    @CrispySpy
    WallClock concrete;

    @CrispySpy
    Twin right;

    @Autowired
    SpyRegistry spies;

    @Autowired
    ApplicationContext context;

    @Test
    @Tag("wrapped")
    void choosesTheBeanThatAutowiringWould() {
        assertThat(Stream.of(primary, qualified, aliased, generic).map(Channel::name))
                .containsExactly("main", "express", "archive", "numbers");
        assertThat(spies.spiedBeanNames())
                .containsExactly("archive", "declaredAsSupertype", "express", "main", "numbers", "right");
        assertThat(List.of(primary, qualified, aliased, generic, concrete, right))
                .allMatch(AopUtils::isAopProxy);
    }

    @Test
    void leavesTheOtherBeansOfTheTypeUnwrapped() {
        assertThat(List.of(context.getBean("unchosen"), context.getBean("left")))
                .noneMatch(AopUtils::isAopProxy);
    }

    @Test
    void realAmbiguityNamesTheCandidates() {
        assertThat(refusalOf(() -> spies.spy(Twin.class)))
                .isEqualTo(
                        "Cannot get the spy of Twin: several beans are of type Twin: left, right. Give the name of one, or a @Qualifier, or make one @Primary.");
    }

    @Test
    void aParameterMayHaveAQualifier(@CrispySpy @Qualifier("fast") Text text) {
        assertThat(spy(text)).isSameAs(spy(qualified));
    }

    @Test
    void aCollectionMeansTheBeanAndNotItsElements(@CrispySpy List<Twin> twins) {
        assertThat(spy(twins)).isSameAs(spy(context.getBean("queue")));
    }
}
