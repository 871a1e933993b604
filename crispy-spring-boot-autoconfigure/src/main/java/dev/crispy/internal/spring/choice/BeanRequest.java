package dev.crispy.internal.spring.choice;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.spring.CrispySpy;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.BeanFactoryUtils;
import org.springframework.beans.factory.NoSuchBeanDefinitionException;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;
import org.springframework.beans.factory.annotation.Qualifier;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.core.ResolvableType;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.util.ReflectionUtils;

/**
 * A test's request for one bean.
 *
 * @param name the bean's name, or empty to choose as autowiring would
 * @param target the field or parameter
 */
public record BeanRequest(String name, DependencyDescriptor target) {
    /** A request by name and type alone, as from the {@code SpyRegistry}. */
    public static BeanRequest of(String name, Class<?> type) {
        return new BeanRequest(
                name,
                new DependencyDescriptor(
                        Objects.requireNonNull(ReflectionUtils.findField(BeanRequest.class, "target")), true) {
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

    /**
     * True if the request could be for a bean of this class. False while the field's type is a type variable that no
     * subclass has filled in.
     */
    public boolean mayMean(Class<?> beanClass) {
        return !isOpen() && type().isAssignableFrom(beanClass);
    }

    private boolean isOpen() {
        return target.getResolvableType().getType() instanceof TypeVariable<?> variable
                && target.getResolvableType().toClass()
                        == ResolvableType.forType(variable).toClass();
    }

    boolean followsResults() {
        return MergedAnnotations.from(target.getAnnotations())
                .get(CrispySpy.class)
                .getValue("followResults", Boolean.class)
                .orElse(false);
    }

    private boolean hasQualifier() {
        return MergedAnnotations.from(target.getAnnotations()).isPresent(Qualifier.class);
    }

    /** True if this request is for the named bean, which is being created now. */
    public boolean means(String beanName, DefaultListableBeanFactory factory) {
        if (!name.isEmpty()) {
            return factory.canonicalName(name).equals(beanName);
        }
        try {
            return Autowiring.namesFor(this, factory, /* isEager= */ false).contains(beanName);
        } catch (NoUniqueBeanDefinitionException ambiguous) {
            return false;
        } catch (NoSuchBeanDefinitionException none) {
            // If a @Bean method declares only a supertype, Spring learns the real class only once the bean is created.
            // This bean may be that one.
            return !factory.isTypeMatch(beanName, type());
        } catch (BeansException reportedToItsOwnTest) {
            return false;
        }
    }

    /**
     * The name of the requested bean, which is not created. The message of a refusal is meant to follow "Cannot ...:".
     */
    public String resolve(DefaultListableBeanFactory factory) {
        if (!name.isEmpty()) {
            return byName(factory);
        }
        try {
            Set<String> names = Autowiring.namesFor(this, factory, /* isEager= */ true);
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
                    + (hasQualifier() || String.valueOf(e.getMessage()).contains("'primary'")
                            ? ". Give the name of one."
                            : ". Give the name of one, or a @Qualifier, or make one @Primary."));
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
                && !factory.isTypeMatch(name, type())
                && !type().isAssignableFrom(actual)
                && (factory.containsSingleton(name) || !actual.isAssignableFrom(type()))) {
            throw new CrispyException("the bean " + name + " is of type " + Types.nameOf(actual) + ", not "
                    + Types.nameOf(type()) + ". Correct the name or the type.");
        }
        return factory.canonicalName(name);
    }
}
