package dev.crispy.internal.spring.choice;

import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinitionHolder;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.AutowireCandidateResolver;
import org.springframework.core.MethodParameter;

/** Offers each annotated parameter to a function before Spring autowires it. In all else it is the resolver that it replaces. */
public record ParameterInterceptingResolver(
        AutowireCandidateResolver resolver, BiFunction<MethodParameter, @Nullable String, @Nullable Object> interceptor)
        implements AutowireCandidateResolver {
    /**
     * Offers the parameter to the interceptor. This is the only resolver method whose result Spring uses in place of
     * its own search for a bean.
     */
    @Override
    public @Nullable Object getLazyResolutionProxyIfNecessary(
            DependencyDescriptor descriptor, @Nullable String beanName) {
        MethodParameter parameter = descriptor.getMethodParameter();
        Object value = parameter == null || descriptor.getAnnotations().length == 0
                ? null
                : interceptor.apply(parameter, beanName);
        return value != null ? value : resolver.getLazyResolutionProxyIfNecessary(descriptor, beanName);
    }

    @Override
    public boolean isAutowireCandidate(BeanDefinitionHolder candidate, DependencyDescriptor descriptor) {
        return resolver.isAutowireCandidate(candidate, descriptor);
    }

    @Override
    public boolean isRequired(DependencyDescriptor descriptor) {
        return resolver.isRequired(descriptor);
    }

    @Override
    public boolean hasQualifier(DependencyDescriptor descriptor) {
        return resolver.hasQualifier(descriptor);
    }

    @Override
    public @Nullable String getSuggestedName(DependencyDescriptor descriptor) {
        return resolver.getSuggestedName(descriptor);
    }

    @Override
    public @Nullable Object getSuggestedValue(DependencyDescriptor descriptor) {
        return resolver.getSuggestedValue(descriptor);
    }

    @Override
    public @Nullable Class<?> getLazyResolutionProxyClass(DependencyDescriptor descriptor, @Nullable String beanName) {
        return resolver.getLazyResolutionProxyClass(descriptor, beanName);
    }

    @Override
    public AutowireCandidateResolver cloneIfNecessary() {
        return resolver.cloneIfNecessary();
    }
}
