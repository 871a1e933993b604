package dev.crispy.internal.spring.hook;

import dev.crispy.internal.spring.bean.BeanSpies;
import dev.crispy.internal.spring.bean.ContextLifecycle;
import dev.crispy.internal.spring.bean.SpyingPostProcessor;
import dev.crispy.internal.spring.bean.sql.SqlSpy;
import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spring.choice.CrispyProperties;
import dev.crispy.internal.spring.choice.TestRequests;
import dev.crispy.internal.spring.hook.declaration.SpyRequests;
import dev.crispy.spring.SpyRegistry;
import dev.crispy.spring.Sql;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanCreationException;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.context.annotation.ImportBeanDefinitionRegistrar;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.core.type.AnnotationMetadata;

/**
 * Registers Crispy's own beans. Ahead-of-time processing gets none of them: they are registered again when the test
 * runs, and need no configuration class to be parsed.
 */
public final class CrispyBeans implements ImportBeanDefinitionRegistrar, Condition {
    @Override
    public void registerBeanDefinitions(AnnotationMetadata importer, BeanDefinitionRegistry registry) {
        if (registry instanceof DefaultListableBeanFactory factory) {
            register(factory, new SpyRequests(Set.of()));
        }
    }

    @Override
    public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
        return !isProcessingAheadOfTime();
    }

    static void register(DefaultListableBeanFactory factory, TestRequests requests) {
        if (isProcessingAheadOfTime() || factory.containsBeanDefinition(BeanSpies.NAME)) {
            return;
        }
        Supplier<ConfigurableApplicationContext> context =
                () -> (ConfigurableApplicationContext) Objects.requireNonNull(factory.resolveDependency(
                        BeanRequest.of("", ApplicationContext.class).target(), null));
        Supplier<BeanSpies> spies = () -> factory.getBean(BeanSpies.NAME, BeanSpies.class);
        add(
                factory,
                BeanSpies.NAME,
                BeanSpies.class,
                () -> new BeanSpies(
                        context.get(), CrispyProperties.of(context.get().getEnvironment()), requests));
        add(factory, "crispyDoublesInHierarchy", DoublesInHierarchy.class, DoublesInHierarchy::new);
        add(
                factory,
                "crispyContextLifecycle",
                ContextLifecycle.class,
                () -> new ContextLifecycle(context.get(), spies.get()));
        add(factory, "crispySpyInjector", SpyInjector.class, () -> new SpyInjector(spies.get()));
        add(
                factory,
                "crispyWrappingPostProcessor",
                SpyingPostProcessor.Wrapping.class,
                () -> new SpyingPostProcessor.Wrapping(spies.get()));
        add(
                factory,
                "crispyAttachingPostProcessor",
                SpyingPostProcessor.Attaching.class,
                () -> new SpyingPostProcessor.Attaching(spies.get()));
        add(factory, "crispySpyRegistry", SpyRegistry.class, () -> new ContextSpyRegistry(spies.get()));
        add(factory, SqlSpy.BEAN_NAME, Sql.class, () -> spies.get().newSqlSpy().bean());
        factory.getBeanDefinition(SqlSpy.BEAN_NAME).setLazyInit(true);
    }

    private static <T> void add(DefaultListableBeanFactory factory, String name, Class<T> type, Supplier<T> maker) {
        RootBeanDefinition definition = new RootBeanDefinition(type, () -> {
            try {
                return maker.get();
            } catch (RuntimeException failure) {
                // Spring's own wrapper would leave the cause's message out of its own.
                throw new BeanCreationException(name, String.valueOf(failure.getMessage()), failure);
            }
        });
        definition.setRole(BeanDefinition.ROLE_INFRASTRUCTURE);
        factory.registerBeanDefinition(name, definition);
    }

    private static boolean isProcessingAheadOfTime() {
        return Boolean.getBoolean("spring.aot.processing");
    }
}
