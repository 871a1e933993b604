package dev.crispy.internal.spring.bean;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.spi.Bytecode;
import java.lang.reflect.Method;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.config.BeanPostProcessor;
import org.springframework.beans.factory.support.AbstractBeanDefinition;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.beans.factory.support.RootBeanDefinition;
import org.springframework.util.ClassUtils;

/** Finds out whether some code may hold a bean's own object, and so call it past any proxy or wrapper. */
final class OtherHolders {
    private final DefaultListableBeanFactory factory;
    private final Set<String> earlyReferences = ConcurrentHashMap.newKeySet();

    OtherHolders(DefaultListableBeanFactory factory) {
        this.factory = factory;
    }

    /** Notes that Spring has handed the bean out before it was initialized, to resolve a circular reference. */
    void noteEarlyReference(String name) {
        earlyReferences.add(name);
    }

    /** Why a wrapper around the object might miss calls; null if it would see all. */
    @Nullable
    String obstacle(String name, Class<?> type) {
        RootBeanDefinition definition = definitionOf(name, type);
        if (definition == null) {
            return "a FactoryBean or a post-processor has made it";
        }
        for (BeanPostProcessor processor : factory.getBeanPostProcessors()) {
            if (ClassOrigins.isApplications(processor.getClass())) {
                return "the application has a post-processor of its own, " + ValueText.nameOf(processor.getClass());
            }
        }
        if (hasDestroyMethod(definition, type)) {
            return "Spring keeps the object itself, to close it";
        }
        return obstacleIn(definition, name);
    }

    /** True if Spring has put advice around the object, and some code may have got it without that advice. */
    boolean mayBypassAdvice(String name, Class<?> type) {
        RootBeanDefinition definition = definitionOf(name, type);
        return definition != null && obstacleIn(definition, name) != null;
    }

    private @Nullable String obstacleIn(RootBeanDefinition definition, String name) {
        if (!definition.isSingleton()) {
            return "it is no singleton";
        }
        if (earlyReferences.contains(name)) {
            return "it is part of a circular reference";
        }
        Method method = definition.getResolvedFactoryMethod();
        if (method == null) {
            return definition.getInstanceSupplier() == null ? null : "a supplier has made it";
        }
        return Bytecode.returnsStraightFromNew(method) ? null : "its @Bean method does not return it straight from new";
    }

    private static boolean hasDestroyMethod(RootBeanDefinition definition, Class<?> type) {
        String declared = definition.getDestroyMethodName();
        if (AbstractBeanDefinition.INFER_METHOD.equals(declared)) {
            return ClassUtils.hasMethod(type, "close") || ClassUtils.hasMethod(type, "shutdown");
        }
        return declared == null ? AutoCloseable.class.isAssignableFrom(type) : !declared.isEmpty();
    }

    /** The bean's definition, or null if what Spring has made from it is of another class. */
    private @Nullable RootBeanDefinition definitionOf(String name, Class<?> type) {
        String scoped = ScopedProxyUtils.getTargetBeanName(name);
        String own = factory.containsBeanDefinition(scoped) ? scoped : name;
        if (factory.containsBeanDefinition(own)
                && factory.getMergedBeanDefinition(own) instanceof RootBeanDefinition definition
                && (definition.getTargetType() == null || definition.getTargetType() == type)) {
            return definition;
        }
        return null;
    }
}
