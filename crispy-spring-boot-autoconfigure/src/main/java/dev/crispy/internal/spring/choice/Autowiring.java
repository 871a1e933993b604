package dev.crispy.internal.spring.choice;

import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.TypeMismatchException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.BeanNotOfRequiredTypeException;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.ResolvableType;

/** Finds the name of the bean that autowiring would inject, without creating it. */
final class Autowiring {
    private Autowiring() {}

    /** Lets Spring's own rules choose: qualifiers, generics, {@code @Primary}, {@code @Priority}, the field's name. An eager search may start a factory bean to learn its type. */
    static Set<String> namesFor(BeanRequest request, DefaultListableBeanFactory factory, boolean isEager) {
        NameFinder finder = new NameFinder(request, isEager);
        Set<String> names = new LinkedHashSet<>();
        finder.initParameterNameDiscovery(new DefaultParameterNameDiscoverer());
        Class<?> type = finder.getDependencyType();
        if (type.isArray() || Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
            return Set.of(container(factory, finder));
        }
        try {
            factory.doResolveDependency(finder, null, names, null);
        } catch (TypeMismatchException | BeanNotOfRequiredTypeException expected) {
            // The finder returns a class instead of creating the bean, which fails Spring's type check. Spring has
            // added the name by then.
        }
        return names;
    }

    /**
     * Finds a bean that is itself a collection, a map or an array. Normal autowiring would collect other beans into a
     * new one, which cannot be spied on.
     */
    private static String container(DefaultListableBeanFactory factory, NameFinder finder) {
        List<String> names = Arrays.stream(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(
                        factory, finder.getResolvableType(), true, finder.isEager()))
                .filter(name -> factory.isAutowireCandidate(name, finder))
                .toList();
        return names.stream()
                .filter(name -> names.size() == 1 || name.equals(finder.getDependencyName()))
                .findFirst()
                .orElseThrow(() -> names.isEmpty()
                        ? new NoSuchBeanDefinitionException(finder.getResolvableType())
                        : new NoUniqueBeanDefinitionException(finder.getResolvableType(), names));
    }

    private static final class NameFinder extends DependencyDescriptor {
        private final BeanRequest request;
        private final boolean isEager;

        NameFinder(BeanRequest request, boolean isEager) {
            super(request.target());
            this.request = request;
            this.isEager = isEager;
        }

        @Override
        public boolean isEager() {
            return isEager;
        }

        @Override
        public boolean isRequired() {
            return true;
        }

        @Override
        public ResolvableType getResolvableType() {
            return request.target().getResolvableType();
        }

        @Override
        public Class<?> getDependencyType() {
            return request.type();
        }

        @Override
        public @Nullable String getDependencyName() {
            return request.target().getClass() == DependencyDescriptor.class ? super.getDependencyName() : null;
        }

        @Override
        public Object resolveCandidate(String beanName, Class<?> requiredType, BeanFactory factory) {
            return Objects.requireNonNullElse(factory.getType(beanName, false), Object.class);
        }
    }
}
