package dev.crispy.internal.spring.hook;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spring.hook.declaration.AnnotatedFields;
import dev.crispy.spring.CrispyDouble;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Parameter;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.ParameterContext;
import org.junit.jupiter.api.extension.ParameterResolver;
import org.springframework.beans.factory.config.AutowireCapableBeanFactory;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.test.context.junit.jupiter.SpringExtension;

/**
 * Resolves a constructor parameter whose field has {@link CrispyDouble}, and fails the test if Spring did not inject
 * such a field.
 */
public final class CrispyDoubleExtension implements ParameterResolver, BeforeEachCallback {
    private final ParameterResolver spring = new SpringExtension();

    @Override
    public ExtensionContextScope getTestInstantiationExtensionContextScope(ExtensionContext root) {
        return spring.getTestInstantiationExtensionContextScope(root);
    }

    /** Kotlin puts the annotation of a constructor's property on its field. */
    @Override
    public boolean supportsParameter(ParameterContext parameter, ExtensionContext context) {
        return fieldOf(parameter).isPresent() && !spring.supportsParameter(parameter, context);
    }

    @Override
    public @Nullable Object resolveParameter(ParameterContext parameter, ExtensionContext context) {
        Field field = fieldOf(parameter).orElseThrow();
        String name = Objects.requireNonNull(AnnotatedElementUtils.getMergedAnnotation(field, CrispyDouble.class))
                .value();
        AutowireCapableBeanFactory beans =
                SpringExtension.getApplicationContext(context).getAutowireCapableBeanFactory();
        return name.isBlank()
                ? beans.resolveDependency(new DependencyDescriptor(field, true), null)
                : beans.getBean(name);
    }

    @Override
    public void beforeEach(ExtensionContext context) {
        for (Object instance : context.getRequiredTestInstances().getAllInstances()) {
            for (Field field : AnnotatedFields.of(instance.getClass(), CrispyDouble.class)) {
                if (AnnotatedFields.read(field, instance) == null) {
                    throw new CrispyException(
                            "Cannot use @CrispyDouble on " + AnnotatedFields.describe(field)
                                    + ": Spring has not put a double there. In a test without Spring, use @TestDouble. A Spring test needs the default listeners.");
                }
            }
        }
    }

    private static Optional<Field> fieldOf(ParameterContext context) {
        Parameter parameter = context.getParameter();
        return context.getDeclaringExecutable() instanceof Constructor<?> constructor
                ? AnnotatedFields.of(constructor.getDeclaringClass(), CrispyDouble.class).stream()
                        .filter(field -> field.getType() == parameter.getType()
                                && (!parameter.isNamePresent()
                                        || parameter.getName().equals(field.getName())))
                        .findFirst()
                : Optional.empty();
    }
}
