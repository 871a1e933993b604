package dev.crispy.internal.spring.hook;

import dev.crispy.internal.spi.SpyHandle;
import dev.crispy.spring.CrispyDouble;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.SingletonBeanRegistry;
import org.springframework.core.ResolvableType;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideProcessor;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;

/** Has Spring's bean overrides put a double in place of the bean. */
public final class CrispyDoubleProcessor implements BeanOverrideProcessor {
    @Override
    public BeanOverrideHandler createHandler(Annotation annotation, Class<?> testClass, Field field) {
        String name = ((CrispyDouble) annotation).value();
        return new Handler(field, testClass, name.isBlank() ? null : name);
    }

    private static final class Handler extends BeanOverrideHandler {
        private final Class<?> testClass;
        private DoublesInHierarchy.@Nullable Placement latest;

        Handler(Field field, Class<?> testClass, @Nullable String beanName) {
            super(
                    field,
                    ResolvableType.forField(field, testClass),
                    beanName,
                    "",
                    BeanOverrideStrategy.REPLACE_OR_CREATE);
            this.testClass = testClass;
        }

        @Override
        protected Object createOverrideInstance(
                String beanName, @Nullable BeanDefinition definition, @Nullable Object existing) {
            Object made = SpyHandle.newDouble(Objects.requireNonNull(getField()), testClass, beanName);
            latest = new DoublesInHierarchy.Placement(beanName, made, definition == null, false);
            return made;
        }

        /** Spring calls this right after it has had the double made. */
        @Override
        protected void trackOverrideInstance(Object made, SingletonBeanRegistry registry) {
            DoublesInHierarchy.note(registry, this, Objects.requireNonNull(latest));
            latest = null;
        }
    }
}
