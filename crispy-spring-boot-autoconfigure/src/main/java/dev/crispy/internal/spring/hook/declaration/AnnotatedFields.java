package dev.crispy.internal.spring.hook.declaration;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.Types;
import java.lang.annotation.Annotation;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.core.annotation.AnnotatedElementUtils;
import org.springframework.util.ReflectionUtils;

/** Finds, reads and fills the fields that have one of Crispy's annotations. */
public final class AnnotatedFields {
    private AnnotatedFields() {}

    /**
     * The annotated fields of the type and its superclasses. This runs for every bean, so Spring's own classes are
     * skipped.
     */
    public static List<Field> of(Class<?> type, Class<? extends Annotation> annotation) {
        List<Field> fields = new ArrayList<>();
        for (Class<?> each = type; each != null && !ClassOrigins.isJdk(each); each = each.getSuperclass()) {
            if (!each.getName().startsWith("org.springframework.") || ClassOrigins.isApplications(each)) {
                addDeclared(each, annotation, fields);
            }
        }
        return fields;
    }

    public static @Nullable Object read(Field field, Object instance) {
        ReflectionUtils.makeAccessible(field);
        return ReflectionUtils.getField(field, instance);
    }

    public static void write(Field field, Object instance, Object value) {
        ReflectionUtils.makeAccessible(field);
        ReflectionUtils.setField(field, instance, value);
    }

    public static String describe(Field field) {
        return "field " + Types.nameOf(field.getDeclaringClass()) + "." + field.getName();
    }

    private static void addDeclared(Class<?> type, Class<? extends Annotation> annotation, List<Field> fields) {
        try {
            for (Field field : type.getDeclaredFields()) {
                if (field.getAnnotations().length > 0 && AnnotatedElementUtils.isAnnotated(field, annotation)) {
                    fields.add(field);
                }
            }
        } catch (LinkageError missingClass) {
            // Spring could not inject into such a class either.
        }
    }
}
