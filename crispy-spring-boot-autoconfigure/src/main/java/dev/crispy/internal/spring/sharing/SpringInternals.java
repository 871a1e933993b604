package dev.crispy.internal.spring.sharing;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.spi.ObjectState;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.beans.BeanUtils;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.task.SimpleAsyncTaskExecutor;
import org.springframework.core.task.TaskDecorator;
import org.springframework.test.context.BootstrapUtils;
import org.springframework.test.context.ContextConfigurationAttributes;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.bean.override.BeanOverride;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.test.context.support.AnnotationConfigContextLoader;
import org.springframework.util.ReflectionUtils;

/** All that sharing uses of Spring beyond its public API. Making one fails if that has changed. */
final class SpringInternals {
    private final Field handlers =
            accessible(type("BeanOverrideContextCustomizer").getDeclaredField("handlers"));
    private final ContextCustomizerFactory finder =
            (ContextCustomizerFactory) BeanUtils.instantiateClass(type("BeanOverrideContextCustomizerFactory"));
    private final Field customizers =
            accessible(MergedContextConfiguration.class.getDeclaredField("contextCustomizers"));
    private final Method beanForHandler = accessible(type("BeanOverrideRegistry")
            .getDeclaredMethod("getBeanForHandler", BeanOverrideHandler.class, Class.class));
    private final Method managerOf =
            accessible(SpringExtension.class.getDeclaredMethod("getTestContextManager", ExtensionContext.class));
    private final Field decorator = accessible(SimpleAsyncTaskExecutor.class.getDeclaredField("taskDecorator"));

    private final Map<Class<?>, Set<BeanOverrideHandler>> declared = new ConcurrentHashMap<>();

    /** Throws a {@link CrispyException} if the JVM does not let it copy a configuration. */
    SpringInternals() throws ReflectiveOperationException {
        keyOf(new MergedContextConfiguration(Object.class, null, null, null, new AnnotationConfigContextLoader()));
    }

    /** Makes Spring's extension use the manager for the context's class; false if it does not. */
    boolean install(TestContextManager manager, ExtensionContext context) {
        context.getRoot()
                .getStore(ExtensionContext.Namespace.create(SpringExtension.class))
                .put(context.getRequiredTestClass(), manager);
        return ReflectionUtils.invokeMethod(managerOf, null, context) == manager;
    }

    /**
     * The class's bean overrides, found without building its configuration. Invalid declarations count as none; Spring
     * reports them when the class runs.
     */
    Set<BeanOverrideHandler> overridesOf(Class<?> testClass) {
        return declared.computeIfAbsent(testClass, this::findOverrides);
    }

    private Set<BeanOverrideHandler> findOverrides(Class<?> testClass) {
        try {
            return overridesIn(Stream.ofNullable(
                    finder.createContextCustomizer(testClass, List.of(new ContextConfigurationAttributes(testClass)))));
        } catch (RuntimeException | LinkageError wrong) {
            return Set.of();
        }
    }

    ContextKey keyOf(Class<?> testClass) {
        return keyOf(BootstrapUtils.resolveTestContextBootstrapper(testClass).buildMergedContextConfiguration());
    }

    ContextKey keyOf(MergedContextConfiguration whole) {

        Set<ContextCustomizer> others = new LinkedHashSet<>(whole.getContextCustomizers());
        others.removeIf(handlers.getDeclaringClass()::isInstance);

        return new ContextKey(
                whole,
                ObjectState.copyWith(whole, customizers, others),
                overridesIn(whole.getContextCustomizers().stream()));
    }

    /** The same configuration under another key of Spring's cache. Number 0 is the configuration itself. */
    MergedContextConfiguration aliasOf(MergedContextConfiguration own, int number) {
        Set<ContextCustomizer> more = new LinkedHashSet<>(own.getContextCustomizers());
        more.add(new Alias(number));
        return number == 0 ? own : ObjectState.copyWith(own, customizers, more);
    }

    private record Alias(int number) implements ContextCustomizer {
        @Override
        public void customizeContext(
                ConfigurableApplicationContext context, MergedContextConfiguration configuration) {}
    }

    /** The override that Spring itself has put into the context. */
    @Nullable
    Object overrideIn(ApplicationContext context, BeanOverrideHandler handler) {
        return ReflectionUtils.invokeMethod(
                beanForHandler, context.getBean(beanForHandler.getDeclaringClass()), handler, Object.class);
    }

    TaskDecorator decoratorOf(SimpleAsyncTaskExecutor executor) {
        return ReflectionUtils.getField(decorator, executor) instanceof TaskDecorator own ? own : task -> task;
    }

    private Set<BeanOverrideHandler> overridesIn(Stream<ContextCustomizer> all) {
        return all.filter(handlers.getDeclaringClass()::isInstance)
                .flatMap(each -> ((Set<?>) Objects.requireNonNull(ReflectionUtils.getField(handlers, each))).stream())
                .map(BeanOverrideHandler.class::cast)
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private static Class<?> type(String name) throws ClassNotFoundException {
        return Class.forName(
                BeanOverride.class.getPackageName() + "." + name, false, BeanOverride.class.getClassLoader());
    }

    private static <T extends AccessibleObject> T accessible(T member) throws IllegalAccessException {
        if (!member.trySetAccessible()) {
            throw new IllegalAccessException(member.toString());
        }
        return member;
    }
}
