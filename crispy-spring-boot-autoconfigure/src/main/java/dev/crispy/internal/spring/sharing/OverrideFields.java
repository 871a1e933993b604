package dev.crispy.internal.spring.sharing;

import dev.crispy.internal.spring.choice.BeanRequest;
import dev.crispy.internal.spring.search.SpringTests;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.springframework.beans.factory.config.DependencyDescriptor;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.test.context.bean.override.BeanOverride;
import org.springframework.test.context.bean.override.mockito.MockitoBean;
import org.springframework.test.context.bean.override.mockito.MockitoSpyBean;
import org.springframework.util.ReflectionUtils;

/** Finds the fields with bean overrides, without building any configuration. */
final class OverrideFields {
    static final List<String> SHAREABLE =
            List.of(MockitoBean.class.getName(), MockitoSpyBean.class.getName(), "dev.crispy.spring.CrispyDouble");

    private OverrideFields() {}

    /** Also the inherited ones, and those of the classes around a nested class. */
    static List<Field> in(Class<?> testClass) {
        List<Field> fields = new ArrayList<>();
        SpringTests.withEnclosing(testClass)
                .forEach(type -> ReflectionUtils.doWithFields(
                        type, fields::add, field -> annotationOf(field).isPresent()));
        return fields;
    }

    /** The annotation that makes it an override, such as {@code @MockitoBean}, even if that stands on another. */
    static Optional<MergedAnnotation<?>> annotationOf(Field field) {
        MergedAnnotation<BeanOverride> meta = field.getAnnotations().length == 0
                ? MergedAnnotation.missing()
                : MergedAnnotations.from(field).get(BeanOverride.class);
        return meta.isPresent() ? Optional.ofNullable(meta.getMetaSource()) : Optional.empty();
    }

    static boolean isShareable(Field field) {
        return annotationOf(field)
                .filter(annotation -> SHAREABLE.contains(annotation.getType().getName()))
                .isPresent();
    }

    static boolean isSpy(Field field) {
        return annotationOf(field)
                .filter(annotation -> annotation.getType() == MockitoSpyBean.class)
                .isPresent();
    }

    static BeanRequest requestOf(Field field) {
        return new BeanRequest(
                annotationOf(field).orElseThrow().getString("value").strip(), new DependencyDescriptor(field, true));
    }
}
