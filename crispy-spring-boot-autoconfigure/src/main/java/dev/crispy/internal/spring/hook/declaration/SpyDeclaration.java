package dev.crispy.internal.spring.hook.declaration;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spi.SpySettings;
import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.spring.CrispySpy;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.core.annotation.SynthesizingMethodParameter;
import org.springframework.util.ClassUtils;

/** A field or a parameter that has {@link CrispySpy}. */
public record SpyDeclaration(AnnotatedElement element, Class<?> declaringClass, CrispySpy spy) {
    private static final ClassValue<List<SpyDeclaration>> DECLARED = new ClassValue<>() {
        @Override
        protected List<SpyDeclaration> computeValue(Class<?> type) {
            try {
                Stream<Parameter> parameters = Stream.<Executable[]>of(
                                type.getDeclaredConstructors(), type.getDeclaredMethods())
                        .flatMap(Arrays::stream)
                        .filter(method -> !method.isSynthetic())
                        .flatMap(method -> Arrays.stream(method.getParameters()));
                return Stream.<AnnotatedElement>concat(Arrays.stream(type.getDeclaredFields()), parameters)
                        .flatMap(element -> on(element, type).stream())
                        .toList();
            } catch (LinkageError | TypeNotPresentException cannotRunAsATest) {
                return List.of();
            }
        }
    };

    public static Optional<SpyDeclaration> on(AnnotatedElement element, Class<?> declaringClass) {
        return Optional.ofNullable(
                        element.getAnnotations().length == 0
                                ? null
                                : AnnotatedElementUtils.getMergedAnnotation(element, CrispySpy.class))
                .map(spy -> new SpyDeclaration(element, declaringClass, spy));
    }

    public static List<SpyDeclaration> declaredIn(Class<?> type) {
        return DECLARED.get(type);
    }

    /** The declarations of the class and its supertypes. */
    public static List<SpyDeclaration> of(Class<?> testClass) {
        return Types.hierarchy(testClass).stream()
                .filter(type -> !ClassOrigins.isJdk(type))
                .flatMap(type -> declaredIn(type).stream())
                .toList();
    }

    /** As {@link #of}, plus the declarations of the classes that enclose a nested test class. */
    public static List<SpyDeclaration> visibleFrom(Class<?> testClass) {
        return Stream.concat(
                        of(testClass).stream(),
                        ClassUtils.isInnerClass(testClass)
                                ? visibleFrom(testClass.getEnclosingClass()).stream()
                                : Stream.empty())
                .toList();
    }

    public BeanRequest request() {
        return requestIn(declaringClass);
    }

    /** The request as seen from a subclass, which may fill in the type variables of the field's type. */
    public BeanRequest requestIn(Class<?> testClass) {
        DependencyDescriptor target = element instanceof Field field
                ? new DependencyDescriptor(field, true)
                : new DependencyDescriptor(SynthesizingMethodParameter.forParameter((Parameter) element), true);
        if (declaringClass.isAssignableFrom(testClass)) {
            target.setContainingClass(testClass);
        }
        return new BeanRequest(spy.value(), target);
    }

    /** Whether this is a parameter of the test method, or of one that runs before or after it. */
    public boolean isParameterFor(Method test) {
        return element instanceof Parameter parameter
                && parameter.getDeclaringExecutable() instanceof Method method
                && (method.equals(test)
                        || Stream.of("BeforeEach", "AfterEach")
                                .anyMatch(name ->
                                        AnnotatedElementUtils.isAnnotated(method, "org.junit.jupiter.api." + name)));
    }

    public SpySettings applyTo(SpySettings settings) {
        SpySettings result = settings.except(List.of(spy.except()));
        result = spy.selfCalls() ? result.withSelfCalls() : result;
        result = spy.snapshotArguments() ? result.withSnapshots() : result;
        result = spy.followResults() ? result.followingResults() : result;
        result = spy.position() == CrispySpy.Position.OUTSIDE_ADVICE ? result.outsideAdvice() : result;
        return spy.callThrough() ? result : result.withoutCallThrough();
    }

    /** Does some work for this declaration, and names the declaration in any refusal. */
    public <T> T attempt(Supplier<T> work) {
        try {
            return work.get();
        } catch (CrispyException refusal) {
            throw new CrispyException(
                    "Cannot use @CrispySpy on " + this + ": " + refusal.getMessage(), refusal.getCause());
        }
    }

    @Override
    public String toString() {
        String owner = Types.nameOf(declaringClass);
        return element instanceof Parameter parameter
                ? "parameter " + parameter.getName() + " of " + owner
                        + (parameter.getDeclaringExecutable() instanceof Method method ? "." + method.getName() : "")
                : AnnotatedFields.describe((Field) element);
    }
}
