package dev.crispy.spring;

import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionBuilder;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.weaving.LoadTimeWeaverAware;
import org.springframework.instrument.classloading.LoadTimeWeaver;
import org.springframework.instrument.classloading.SimpleLoadTimeWeaver;
import org.springframework.test.context.junit.jupiter.SpringJUnitConfig;

@SpringJUnitConfig
class LoadTimeWeavingTests {

    static class Mappings {
        String table() {
            return "orders";
        }
    }

    static class Woven {}

    /** Spring makes such a bean, and what it needs, before any class that the weaver may want to change. */
    static class Enhancer implements LoadTimeWeaverAware {
        final boolean cameTooLate;

        Enhancer(boolean cameTooLate) {
            this.cameTooLate = cameTooLate;
        }

        @Override
        public void setLoadTimeWeaver(LoadTimeWeaver weaver) {}
    }

    @Configuration(proxyBeanMethods = false)
    static class Application {
        @Bean
        static LoadTimeWeaver loadTimeWeaver() {
            return new SimpleLoadTimeWeaver();
        }

        @Bean
        static BeanFactoryPostProcessor byNameAsFromAScan() {
            return factory -> ((BeanDefinitionRegistry) factory)
                    .registerBeanDefinition(
                            "woven",
                            BeanDefinitionBuilder.genericBeanDefinition(LoadTimeWeavingTests.class.getName() + "$Woven")
                                    .getBeanDefinition());
        }

        @Bean
        Mappings mappings() {
            return new Mappings();
        }

        @Bean
        Enhancer enhancer(Mappings mappings, ConfigurableListableBeanFactory factory) {
            return new Enhancer(((AbstractBeanDefinition) factory.getMergedBeanDefinition("woven")).hasBeanClass());
        }
    }

    @CrispySpy
    Mappings mappings;

    @Autowired
    Enhancer enhancer;

    @Test
    void choosingAnEarlyBeanLoadsNoOtherBeansClass() {
        assertThat(enhancer.cameTooLate).isFalse();
        assertThat(mappings.table()).isEqualTo("orders");
        assertThat(spy(mappings).receivedOnce("table")).isTrue();
    }
}
