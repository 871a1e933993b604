package dev.crispy.internal.spring.choice;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.type.Names;
import dev.crispy.internal.type.Types;
import dev.crispy.internal.value.ValueText;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.TypeMismatchException;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.BeanNotOfRequiredTypeException;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.ResolvableType;
import org.springframework.util.ReflectionUtils;

/**
 * A test's wish for one bean.
 *
 * @param name the bean's name, or empty to choose as autowiring would
 * @param target the field or parameter
 */
public record Choice(String name, DependencyDescriptor target) {
    /** A wish that has no field behind it. */
    public static Choice of(String name, Class<?> type) {
        return new Choice(
                name,
                new DependencyDescriptor(
                        Objects.requireNonNull(ReflectionUtils.findField(Choice.class, "target")), true) {
                    @Override
                    public ResolvableType getResolvableType() {
                        return ResolvableType.forClass(type);
                    }

                    @Override
                    public Class<?> getDependencyType() {
                        return type;
                    }

                    @Override
                    public @Nullable String getDependencyName() {
                        return null;
                    }
                });
    }

    public Class<?> type() {
        return target.getResolvableType().toClass();
    }

    /** The type as the class file has it. */
    public Class<?> erasedType() {
        return target.getDeclaredType();
    }

    /** A field whose type is a variable says too little; its bean is spied on in place when a test asks. */
    public boolean mayMean(Class<?> beanClass) {
        return !(target.getResolvableType().getType() instanceof TypeVariable) && type().isAssignableFrom(beanClass);
    }

    /** Whether this wish is for a bean that is being created. */
    public boolean means(String beanName, DefaultListableBeanFactory factory) {
        if (!name.isEmpty()) {
            return factory.canonicalName(name).equals(beanName);
        }
        try {
            return autowire(factory, new NameFinder(this, false)).contains(beanName);
        } catch (NoUniqueBeanDefinitionException ambiguous) {
            return false;
        } catch (NoSuchBeanDefinitionException none) {
            // The factory will learn the class of a bean that was declared by a supertype only once it is finished.
            return !factory.isTypeMatch(beanName, type());
        } catch (BeansException reportedToItsOwnTest) {
            return false;
        }
    }

    /** Names the bean without creating it. A refusal's message completes "Cannot ...:". */
    public String resolve(DefaultListableBeanFactory factory) {
        if (!name.isEmpty()) {
            return byName(factory);
        }
        try {
            Set<String> names = autowire(factory, new NameFinder(this, true));
            if (names.size() != 1 || !factory.containsBean(names.iterator().next())) {
                throw new CrispyException(
                        Types.nameOf(type()) + " is supplied by the container and is no bean. Spy on a bean that "
                                + (type() == ApplicationEventPublisher.class
                                        ? "listens to the events, or use @RecordApplicationEvents."
                                        : "uses it."));
            }
            return names.iterator().next();
        } catch (NoUniqueBeanDefinitionException e) {
            throw new CrispyException("several beans are of type " + Types.nameOf(type()) + ": "
                    + String.join(", ", new TreeSet<>(Objects.requireNonNullElse(e.getBeanNamesFound(), List.of())))
                    + ". Give the name of one, or a @Qualifier, or make one @Primary.");
        } catch (NoSuchBeanDefinitionException e) {
            String[] ofType = BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, type());
            throw new CrispyException(
                    ofType.length == 0
                            ? "there is no bean of type " + target.getResolvableType()
                                    + ". Add one to the context, or use @CrispyDouble."
                            : "none of the beans " + String.join(", ", ofType) + " has its qualifier and its type, "
                                    + target.getResolvableType() + ". Give the name of one.");
        }
    }

    private String byName(DefaultListableBeanFactory factory) {
        if (!factory.containsBean(name)) {
            List<String> all =
                    List.of(BeanFactoryUtils.beanNamesForTypeIncludingAncestors(factory, Object.class, true, false));
            throw new CrispyException("there is no bean named " + ValueText.of(name) + ". "
                    + Names.nearest(name, all)
                            .map(near -> "Did you mean " + near + "?")
                            .orElse("Leave the name out to choose by type."));
        }
        Class<?> actual = factory.getType(name);
        if (actual != null
                && !type().isAssignableFrom(actual)
                && (factory.containsSingleton(name) || !actual.isAssignableFrom(type()))) {
            throw new CrispyException("the bean " + name + " is of type " + Types.nameOf(actual) + ", not "
                    + Types.nameOf(type()) + ". Correct the name or the type.");
        }
        return factory.canonicalName(name);
    }

    /** Lets Spring's own rules choose: qualifiers, generics, {@code @Primary}, {@code @Priority}, the field's name. */
    private static Set<String> autowire(DefaultListableBeanFactory factory, NameFinder finder) {
        Set<String> names = new LinkedHashSet<>();
        finder.initParameterNameDiscovery(new DefaultParameterNameDiscoverer());
        Class<?> type = finder.getDependencyType();
        if (type.isArray() || Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
            return Set.of(container(factory, finder));
        }
        try {
            factory.doResolveDependency(finder, null, names, null);
        } catch (TypeMismatchException | BeanNotOfRequiredTypeException expected) {
            // The finder hands over a class in place of the bean. The name has been noted by then.
        }
        return names;
    }

    /** Autowiring would gather other beans into a new collection, which nobody could spy on. */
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
        private final Choice choice;
        private final boolean isEager;

        NameFinder(Choice choice, boolean isEager) {
            super(choice.target);
            this.choice = choice;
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
            return choice.target.getResolvableType();
        }

        @Override
        public Class<?> getDependencyType() {
            return choice.type();
        }

        @Override
        public @Nullable String getDependencyName() {
            return choice.target.getClass() == DependencyDescriptor.class ? super.getDependencyName() : null;
        }

        @Override
        public Object resolveCandidate(String beanName, Class<?> requiredType, BeanFactory factory) {
            return Objects.requireNonNullElse(factory.getType(beanName, false), Object.class);
        }
    }
}
