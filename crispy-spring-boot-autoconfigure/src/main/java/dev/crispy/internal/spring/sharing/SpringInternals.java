package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spi.BeanClasses;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.context.ApplicationContext;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.test.context.TestContextManager;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.junit.jupiter.SpringExtension;
import org.springframework.util.ReflectionUtils;

/** All that sharing uses of Spring beyond its public API. Making one fails with a {@link ReflectiveOperationException} if that has changed. */
final class SpringInternals {
    private static final String PACKAGE = "org.springframework.test.context.bean.override.";

    private final Class<?> customizerType = type("BeanOverrideContextCustomizer");
    private final Constructor<?> newCustomizer = accessible(customizerType.getDeclaredConstructor(Set.class));
    private final Field handlers = accessible(customizerType.getDeclaredField("handlers"));
    private final Field customizers =
            accessible(MergedContextConfiguration.class.getDeclaredField("contextCustomizers"));
    private final Field classes = accessible(MergedContextConfiguration.class.getDeclaredField("classes"));
    private final Class<?> registryType = type("BeanOverrideRegistry");
    private final Method beanForHandler =
            accessible(registryType.getDeclaredMethod("getBeanForHandler", BeanOverrideHandler.class, Class.class));
    private final Method createOverride = accessible(BeanOverrideHandler.class.getDeclaredMethod(
            "createOverrideInstance", String.class, BeanDefinition.class, Object.class));
    private final Method managerOf =
            accessible(SpringExtension.class.getDeclaredMethod("getTestContextManager", ExtensionContext.class));

    SpringInternals() throws ReflectiveOperationException {}

    /** Makes Spring's extension use the manager for the context's class; false if it does not. */
    boolean install(TestContextManager manager, ExtensionContext context) {
        context.getRoot()
                .getStore(ExtensionContext.Namespace.create(SpringExtension.class))
                .put(context.getRequiredTestClass(), manager);
        return ReflectionUtils.invokeMethod(managerOf, null, context) == manager;
    }

    List<BeanOverrideHandler> overridesIn(MergedContextConfiguration configuration) {
        return configuration.getContextCustomizers().stream()
                .filter(customizerType::isInstance)
                .flatMap(customizer ->
                        ((Set<?>) Objects.requireNonNull(ReflectionUtils.getField(handlers, customizer))).stream())
                .map(BeanOverrideHandler.class::cast)
                .toList();
    }

    /** A copy of the configuration that has only these overrides. */
    MergedContextConfiguration withOverrides(MergedContextConfiguration configuration, List<BeanOverrideHandler> kept) {
        Set<ContextCustomizer> fewer = new LinkedHashSet<>();
        for (ContextCustomizer customizer : configuration.getContextCustomizers()) {
            if (!customizerType.isInstance(customizer)) {
                fewer.add(customizer);
            } else if (!kept.isEmpty()) {
                fewer.add((ContextCustomizer) BeanUtils.instantiateClass(newCustomizer, new LinkedHashSet<>(kept)));
            }
        }
        MergedContextConfiguration copy = (MergedContextConfiguration) BeanClasses.blank(configuration.getClass());
        BeanClasses.copyFields(configuration, copy);
        ReflectionUtils.setField(customizers, copy, fewer);
        return copy;
    }

    /** Boot lists a nested test's configuration classes once more than its outer class's, which alone tells the two apart. */
    MergedContextConfiguration withClassesOf(MergedContextConfiguration outer, MergedContextConfiguration nested) {
        MergedContextConfiguration copy = withOverrides(nested, overridesIn(nested));
        if (Arrays.stream(outer.getClasses())
                .distinct()
                .toList()
                .equals(Arrays.stream(nested.getClasses()).distinct().toList())) {
            ReflectionUtils.setField(classes, copy, outer.getClasses());
        }
        return copy;
    }

    /** Spring tries a configuration that has failed no second time. This keeps a copy's failure from counting for its equals. */
    void disown(MergedContextConfiguration copy) {
        ContextCustomizer unique = (context, configuration) -> Objects.requireNonNull(copy);
        ReflectionUtils.setField(customizers, copy, Set.of(unique));
    }

    /** The mock, spy or double just as Spring would make it. */
    Object createOverride(
            BeanOverrideHandler handler, String beanName, BeanDefinition definition, @Nullable Object bean) {
        return Objects.requireNonNull(
                ReflectionUtils.invokeMethod(createOverride, handler, beanName, definition, bean));
    }

    /** The override that Spring itself has put into the context. */
    Object overrideIn(ApplicationContext context, BeanOverrideHandler handler, Class<?> type) {
        return Objects.requireNonNull(
                ReflectionUtils.invokeMethod(beanForHandler, context.getBean(registryType), handler, type));
    }

    private static Class<?> type(String name) throws ClassNotFoundException {
        return Class.forName(PACKAGE + name, false, BeanOverrideHandler.class.getClassLoader());
    }

    private static <T extends AccessibleObject> T accessible(T member) throws IllegalAccessException {
        if (!member.trySetAccessible()) {
            throw new IllegalAccessException(member.toString());
        }
        return member;
    }
}
