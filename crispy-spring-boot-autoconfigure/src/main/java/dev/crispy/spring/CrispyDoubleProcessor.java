package dev.crispy.spring;

import dev.crispy.Crispy;
import dev.crispy.api.SpyOption;
import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.query.SpyViews;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.type.Names;
import dev.crispy.internal.type.TypeView;
import dev.crispy.internal.world.World;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.core.ResolvableType;
import org.springframework.test.context.bean.override.BeanOverrideHandler;
import org.springframework.test.context.bean.override.BeanOverrideProcessor;
import org.springframework.test.context.bean.override.BeanOverrideStrategy;

/** Has Spring's bean overrides put a double in place of the bean. */
final class CrispyDoubleProcessor implements BeanOverrideProcessor {
    @Override
    public BeanOverrideHandler createHandler(Annotation annotation, Class<?> testClass, Field field) {
        String name = ((CrispyDouble) annotation).value();
        return new Handler(field, testClass, name.isBlank() ? null : name);
    }

    private static final class Handler extends BeanOverrideHandler {
        private final TypeView type;

        Handler(Field field, Class<?> testClass, @Nullable String beanName) {
            super(
                    field,
                    ResolvableType.forField(field, testClass),
                    beanName,
                    "",
                    BeanOverrideStrategy.REPLACE_OR_CREATE);
            this.type = TypeView.of(testClass).resolve(field.getGenericType());
        }

        /** The double goes when its context does, since nothing else holds it strongly. */
        @Override
        protected Object createOverrideInstance(
                String beanName, @Nullable BeanDefinition definition, @Nullable Object existing) {
            // Spring names a bean that it adds or imports after its class, with the package.
            SpyOption name = Crispy.named(beanName.contains(".") ? Names.forInstanceOf(type.raw()) : beanName);
            return ReentryGuard.call(
                    () -> SpyViews.newDouble(type, Settings.Unstubbed.RETURNS_EMPTY, World.FOREVER, name));
        }
    }
}
