package dev.crispy.internal.jvm.type;

import java.lang.annotation.Annotation;
import java.lang.reflect.AnnotatedArrayType;
import java.lang.reflect.AnnotatedParameterizedType;
import java.lang.reflect.AnnotatedType;
import java.lang.reflect.AnnotatedWildcardType;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Stream;

/** Lists the annotations that a framework could read on a class or a member, those on type arguments included. */
public final class Annotations {
    private Annotations() {}

    /** Those on the class itself, on its fields and on its methods. Constructors and supertypes are left out. */
    public static Set<Class<? extends Annotation>> in(Class<?> type) {
        Set<Class<? extends Annotation>> found = new LinkedHashSet<>();
        try {
            addAllIn(type, found);
        } catch (TypeNotPresentException | LinkageError missingClass) {
            // A framework could read no further either.
        }
        return found;
    }

    private static void addAllIn(Class<?> type, Set<Class<? extends Annotation>> found) {
        add(type.getDeclaredAnnotations(), found);
        for (Field field : type.getDeclaredFields()) {
            if (!Modifier.isStatic(field.getModifiers())) {
                add(field.getDeclaredAnnotations(), found);
                add(field.getAnnotatedType(), found);
            }
        }
        for (Method method : type.getDeclaredMethods()) {
            found.addAll(on(method));
        }
    }

    /** Those on the method, its result and its parameters. */
    public static Set<Class<? extends Annotation>> on(Method method) {
        Set<Class<? extends Annotation>> found = new LinkedHashSet<>();
        add(method.getDeclaredAnnotations(), found);
        add(method.getAnnotatedReturnType(), found);
        Arrays.stream(method.getParameterAnnotations()).forEach(annotations -> add(annotations, found));
        Arrays.stream(method.getAnnotatedParameterTypes()).forEach(type -> add(type, found));
        return found;
    }

    /** True for a constraint, {@code @Valid}, Spring's {@code @Validated}, and an annotation that is composed of them. */
    public static boolean isOfValidation(Class<? extends Annotation> annotation) {
        return Stream.concat(
                        Stream.of(annotation),
                        Arrays.stream(annotation.getAnnotations()).map(Annotation::annotationType))
                .map(Class::getName)
                .anyMatch(name ->
                        name.startsWith("jakarta.validation.") || name.endsWith(".validation.annotation.Validated"));
    }

    private static void add(AnnotatedType type, Set<Class<? extends Annotation>> found) {
        add(type.getDeclaredAnnotations(), found);
        if (type instanceof AnnotatedParameterizedType generic) {
            Arrays.stream(generic.getAnnotatedActualTypeArguments()).forEach(argument -> add(argument, found));
        } else if (type instanceof AnnotatedWildcardType wildcard) {
            Arrays.stream(wildcard.getAnnotatedUpperBounds()).forEach(bound -> add(bound, found));
        } else if (type instanceof AnnotatedArrayType array) {
            add(array.getAnnotatedGenericComponentType(), found);
        }
    }

    private static void add(Annotation[] annotations, Set<Class<? extends Annotation>> found) {
        for (Annotation annotation : annotations) {
            found.add(annotation.annotationType());
        }
    }
}
