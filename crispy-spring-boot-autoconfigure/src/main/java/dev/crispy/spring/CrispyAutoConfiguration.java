package dev.crispy.spring;

import dev.crispy.internal.spring.hook.CrispyBeans;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.context.annotation.Role;

/** Registers the post-processors and the {@link SpyRegistry}. Slices and plain Spring tests get them too. */
@AutoConfiguration
@Role(BeanDefinition.ROLE_INFRASTRUCTURE)
@Conditional(CrispyBeans.class)
@Import(CrispyBeans.class)
public final class CrispyAutoConfiguration {
    private CrispyAutoConfiguration() {}
}
