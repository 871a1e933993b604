package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.choice.search.SpringTests;
import dev.crispy.internal.spring.sharing.inspect.RealBean;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.springframework.aop.scope.ScopedProxyUtils;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;

/**
 * One bean override of a borrowing class, and the bean of the running context that it would replace.
 *
 * @param annotation missing for an override that Crispy does not know
 * @param choice empty where Spring would add a bean or fail, and where its choice is uncertain
 */
record OverrideTarget(BeanOverrideHandler handler, MergedAnnotation<?> annotation, Optional<RealBean> choice) {
    static final String DOUBLE = "dev.crispy.spring.CrispyDouble";

    static OverrideTarget of(BeanOverrideHandler handler, Class<?> testClass, Lender lender) {
        Field field = handler.getField();
        List<MergedAnnotations> declared = field != null
                ? List.of(MergedAnnotations.from(field))
                : SpringTests.withEnclosing(testClass)
                        .map(type -> MergedAnnotations.from(type, MergedAnnotations.SearchStrategy.TYPE_HIERARCHY))
                        .toList();
        MergedAnnotation<?> annotation = (handler.getStrategy() == BeanOverrideStrategy.WRAP
                        ? Stream.of(MockitoSpyBean.class.getName())
                        : Stream.of(MockitoBean.class.getName(), DOUBLE))
                .<MergedAnnotation<?>>flatMap(name -> declared.stream().flatMap(place -> place.stream(name)))
                .filter(each -> field != null
                        || (List.of(each.getClassArray("types"))
                                        .contains(handler.getBeanType().toClass())
                                && each.getString("name")
                                        .equals(Objects.requireNonNullElse(handler.getBeanName(), ""))))
                .findFirst()
                .orElseGet(MergedAnnotation::missing);
        return new OverrideTarget(
                handler,
                annotation,
                choose(handler, lender.spies.factory()).map(name -> new RealBean(lender.spies.factory(), name)));
    }

    RealBean bean() {
        return choice.orElseThrow();
    }

    Class<?> type() {
        return handler.getBeanType().toClass();
    }

    boolean isSpy() {
        return handler.getStrategy() == BeanOverrideStrategy.WRAP;
    }

    boolean isDouble() {
        return annotation.getType().getName().equals(DOUBLE);
    }

    /** The names of the beans that the override could mean. */
    static List<String> candidatesFor(BeanOverrideHandler handler, DefaultListableBeanFactory factory) {
        Field field = handler.getField();
        return Arrays.stream(factory.getBeanNamesForType(handler.getBeanType(), true, false))
                .filter(name -> !ScopedProxyUtils.isScopedTarget(name))
                .filter(name -> handler.getBeanName() != null
                        ? name.equals(handler.getBeanName())
                        : field == null || factory.isAutowireCandidate(name, new DependencyDescriptor(field, true)))
                .toList();
    }

    /**
     * Chooses the bean by the rules of Spring's bean overrides. Unlike autowiring, they ignore aliases and
     * {@code @Priority}.
     */
    private static Optional<String> choose(BeanOverrideHandler handler, DefaultListableBeanFactory factory) {
        Field field = handler.getField();
        List<String> candidates = candidatesFor(handler, factory);
        if (!candidates.stream()
                .allMatch(name -> factory.containsBeanDefinition(name)
                        && isDeclaredAs(handler.getBeanType().toClass(), new RealBean(factory, name)))) {
            return Optional.empty();
        }
        List<String> primary = candidates.stream()
                .filter(name -> factory.getBeanDefinition(name).isPrimary())
                .toList();
        List<String> regular = candidates.stream()
                .filter(name -> !factory.getBeanDefinition(name).isFallback())
                .toList();
        List<String> named = candidates.stream()
                .filter(name -> field != null && name.equals(field.getName()))
                .toList();
        return Stream.of(candidates, primary, regular, named)
                .filter(names -> names.size() == 1 && primary.size() < 2)
                .map(names -> names.get(0))
                .findFirst();
    }

    /**
     * True if the bean's definition shows the type. Spring chooses the bean to override before creating it, so it knows
     * only the declared type of a {@code @Bean} method.
     */
    private static boolean isDeclaredAs(Class<?> type, RealBean bean) {
        return bean.isProduct()
                || bean.maker().stream().allMatch(method -> type.isAssignableFrom(method.getReturnType()));
    }
}
