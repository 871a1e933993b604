package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.spring.bean.reach.Proxies;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Stream;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.util.ReflectionUtils;

/**
 * The static fields in which beans keep their application context. Such a field points at the context that started last, so
 * code that uses it would reach another context's real bean, and not a borrower's mock.
 */
public final class StaticContextFields {
    private final ConfigurableApplicationContext context;
    private final Map<Field, String> beanByField = new LinkedHashMap<>();

    /** Call it right after the start. */
    public StaticContextFields(ConfigurableApplicationContext context) {
        this.context = context;
        for (String name : context.getBeanFactory().getSingletonNames()) {
            Stream.ofNullable(context.getBeanFactory().getSingleton(name))
                    .flatMap(bean ->
                            staticFieldsOf(Proxies.implementationOf(bean).getClass()))
                    .filter(this::holdsTheContext)
                    .forEach(field -> beanByField.putIfAbsent(field, name));
        }
    }

    /** The fields that no longer hold this context, each with the name of its bean. */
    public Stream<Map.Entry<Field, String>> overwritten() {
        return beanByField.entrySet().stream().filter(each -> !holdsTheContext(each.getKey()));
    }

    private boolean holdsTheContext(Field field) {
        Object value = ReflectionUtils.getField(field, null);
        Object held = value instanceof AtomicReference<?> reference ? reference.get() : value;
        return held == context || held == context.getBeanFactory();
    }

    private static Stream<Field> staticFieldsOf(Class<?> bean) {
        try {
            return Types.hierarchy(bean).stream()
                    .filter(type -> !type.isInterface() && !ClassOrigins.isJdk(type))
                    .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                    .filter(field -> Modifier.isStatic(field.getModifiers()) && field.trySetAccessible())
                    .toList()
                    .stream();
        } catch (LinkageError needsAnOptionalLibrary) {
            return Stream.empty();
        }
    }
}
