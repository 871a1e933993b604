package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static dev.crispy.api.Times.once;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.CrispyWorld;
import dev.crispy.spring.fixtures.shop.Shop;
import dev.crispy.testing.Jupiter;
import java.io.Serializable;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.beans.factory.support.BeanDefinitionRegistryPostProcessor;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.context.annotation.Bean;
import org.springframework.core.convert.support.DefaultConversionService;
import org.springframework.stereotype.Service;
import org.springframework.test.context.TestPropertySource;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;
import org.springframework.util.SerializationUtils;

class WildcardTests {
    @Service
    static class Marked {
        public void put(Object value) {}
    }

    static class Unmarked {
        public void put(Object value) {}
    }

    @Nested
    @SpringJUnitConfig({Marked.class, Unmarked.class})
    @TestPropertySource(
            properties = {
                "crispy=someone else's",
                "crispy.pointcut=execution(* put(..)) && @target(org.springframework.stereotype.Service) && args(String)"
            })
    class APointcut {
        @Test
        void honoursItsRunTimeParts(@Autowired Marked marked, @Autowired Unmarked unmarked) {
            Stream.of("text", 1).forEach(marked::put);
            unmarked.put("text");

            assertThat(CrispyWorld.trace()).hasToString("marked.put(\"text\")");
        }
    }

    @SpringJUnitConfig({Marked.class, DefaultConversionService.class})
    @TestPropertySource(properties = "crispy.beans=*")
    static class Noisy {
        @Test
        void fails(@Autowired Marked marked, @Autowired DefaultConversionService library) {
            for (int i = 0; i < 200; i++) {
                library.canConvert(String.class, i % 2 == 0 ? Integer.class : Long.class);
                if (i == 100) {
                    marked.put("in the middle");
                }
            }
            throw new IllegalStateException();
        }
    }

    @Test
    void aFailuresTraceGoesToTheApplicationsCallsFirst() {
        assertThat(Jupiter.run(Noisy.class).onlyFailure().getSuppressed()[0].getMessage())
                .endsWith("\nmarked.put(\"in the middle\")\n(200 calls to the beans of libraries are left out)");
    }

    @Nested
    @SpringBootTest(
            classes = Shop.class,
            properties = "crispy.beans=*",
            webEnvironment = SpringBootTest.WebEnvironment.NONE)
    class WithJpa {
        @CrispySpy
        jakarta.persistence.EntityManager entities;

        @Test
        @org.springframework.transaction.annotation.Transactional
        void theEntityManagerIsFoundAndJoinsTheTransaction() {
            assertThat(entities.isJoinedToTransaction()).isTrue();

            spy(entities).on("isJoinedToTransaction").verify(once());
        }
    }

    static class Values {
        @Bean
        static BeanDefinitionRegistryPostProcessor asALibraryWould() {
            return registry -> registry.registerBeanDefinition(
                    "unit",
                    BeanDefinitionBuilder.rootBeanDefinition(TimeUnit.class, "valueOf")
                            .addConstructorArgValue("DAYS")
                            .getBeanDefinition());
        }

        @Bean
        Map<String, String> rates() {
            return new TreeMap<>();
        }
    }

    @Nested
    @SpringJUnitConfig(Values.class)
    @TestPropertySource(properties = "crispy.beans=*")
    class AmongValues {
        @Test
        void takesTheApplicationsButNotALibrarys(@Autowired SpyRegistry spies, @Autowired TimeUnit unit) {
            assertThat(unit).isEqualTo(TimeUnit.DAYS);
            assertThat(spies.spiedBeanNames()).contains("rates").doesNotContain("unit");
        }
    }

    static class Fee implements Serializable {
        private static final long serialVersionUID = 1;

        public int cents() {
            return 5;
        }
    }

    static class Proxied {
        @Bean
        Fee fee() {
            ProxyFactory factory = new ProxyFactory(new Fee());
            factory.setProxyTargetClass(true);
            return (Fee) factory.getProxy();
        }
    }

    @Nested
    @SpringJUnitConfig(Proxied.class)
    class AJoinedProxy {
        @Test
        void canStillBeSerialized(@CrispySpy Fee fee) {
            spy(fee).stub("cents", 7);

            assertThat(SerializationUtils.clone(fee).cents()).isEqualTo(5);
        }
    }
}
