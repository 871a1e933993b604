package dev.crispy.internal.spring.bean;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spring.choice.TestRequests;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.springframework.beans.factory.support.DefaultListableBeanFactory;
import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * Recognises the beans that can be wrapped without anything in the context noticing. They are plain application classes
 * whose fields no framework or test sets later.
 */
final class PlainBeans {
    /** Field annotations that need nothing more once the bean is initialized. */
    private static final Set<String> INJECTION = Set.of(
            "Autowired",
            "Value",
            "Qualifier",
            "Lazy",
            "Inject",
            "Named",
            "Resource",
            "PersistenceContext",
            "PersistenceUnit",
            "Nullable",
            "Deprecated");

    private final DefaultListableBeanFactory factory;
    private final TestRequests tests;

    PlainBeans(DefaultListableBeanFactory factory, TestRequests tests) {
        this.factory = factory;
        this.tests = tests;
    }

    boolean include(String name, Class<?> type) {
        List<Class<?>> classes = Types.hierarchy(type).stream()
                .filter(each -> !each.isInterface() && each != Object.class)
                .toList();
        List<Field> fields = classes.stream()
                .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
                .filter(field -> !Modifier.isStatic(field.getModifiers()))
                .toList();
        // The search for code that uses reflection on a bean does not read the jars of other modules.
        return classes.stream()
                        .allMatch(each -> ClassOrigins.folderOf(each) != null && ClassOrigins.isApplications(each))
                && factory.findAnnotationOnBean(name, ConfigurationProperties.class, false) == null
                && fields.stream()
                        .flatMap(field -> Arrays.stream(field.getAnnotations()))
                        .allMatch(annotation ->
                                INJECTION.contains(annotation.annotationType().getSimpleName()))
                && (fields.stream().allMatch(field -> Modifier.isFinal(field.getModifiers()))
                        || !hasUnknownLaterPostProcessor())
                && !tests.mayReflectOn(type);
    }

    /**
     * True if a third-party post-processor runs after the wrapping. It would get the wrapper, and might set the
     * wrapper's fields and not the bean's.
     */
    private boolean hasUnknownLaterPostProcessor() {
        return factory.getBeanPostProcessors().stream()
                .dropWhile(processor -> !(processor instanceof SpyingPostProcessor.Wrapping))
                .anyMatch(processor -> !(processor instanceof SpyingPostProcessor)
                        && !processor.getClass().getName().startsWith("org.springframework."));
    }
}
