package dev.crispy.spring;

import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.bean.SpyingPostProcessor;
import dev.crispy.internal.spring.choice.CrispyProperties;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;

/** Registers the post-processors and the {@link SpyRegistry}. Slices and plain Spring tests get it too. */
@AutoConfiguration
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
public final class CrispyAutoConfiguration {
    private CrispyAutoConfiguration() {}

    @Bean(BeanSpies.NAME)
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static BeanSpies crispyBeanSpies(ConfigurableApplicationContext context) {
        return new BeanSpies(
                context,
                CrispyProperties.of(context.getEnvironment()),
                CrispyContextCustomizerFactory.choicesFor(context));
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static SpyingPostProcessor.ProxyDetecting crispyBirthPostProcessor(@Qualifier(BeanSpies.NAME) BeanSpies spies) {
        return new SpyingPostProcessor.ProxyDetecting(spies);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static SpyingPostProcessor.Wrapping crispyWrapPostProcessor(@Qualifier(BeanSpies.NAME) BeanSpies spies) {
        return new SpyingPostProcessor.Wrapping(spies);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static SpyingPostProcessor.Attaching crispyJoinPostProcessor(@Qualifier(BeanSpies.NAME) BeanSpies spies) {
        return new SpyingPostProcessor.Attaching(spies);
    }

    @Bean
    @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
    static SpyRegistry crispySpyRegistry(@Qualifier(BeanSpies.NAME) BeanSpies spies) {
        return new ContextSpyRegistry(spies);
    }
}
