package dev.crispy.internal.base.kotlin;

import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import kotlin.Metadata;
import kotlin.jvm.JvmClassMappingKt;
import kotlin.reflect.KCallable;
import kotlin.reflect.KClass;
import kotlin.reflect.KFunction;
import kotlin.reflect.KMutableProperty;
import kotlin.reflect.KParameter;
import kotlin.reflect.KProperty;
import kotlin.reflect.KType;
import kotlin.reflect.full.KClasses;
import kotlin.reflect.jvm.ReflectJvmMapping;
import org.jspecify.annotations.Nullable;

/**
 * Asks kotlin-reflect how a method is declared. The first question takes half a second, so callers ask only when the
 * class file cannot tell.
 */
final class KotlinDeclarations {
    private KotlinDeclarations() {}

    /** A cheap pre-check. Value classes usually mangle the method's name, but a {@code Result} parameter does not. */
    static boolean mayHaveValueClasses(Method method) {
        Metadata metadata = method.getDeclaringClass().getAnnotation(Metadata.class);
        return Kotlin.isMangled(method)
                || (metadata != null
                        && Arrays.asList(method.getParameterTypes()).contains(Object.class)
                        && !method.getName().equals("equals")
                        && Arrays.asList(metadata.d2()).contains("Lkotlin/Result;"));
    }

    /**
     * The value class of each parameter and then of the result, with null where the type is no value class. Empty if
     * the declaration cannot be found.
     */
    static List<@Nullable ValueType> valueTypesOf(Method method) {
        KCallable<?> declaration = of(method);
        List<@Nullable ValueType> types = new ArrayList<>();
        if (declaration != null) {
            declaration.getParameters().stream()
                    .filter(parameter -> parameter.getKind() != KParameter.Kind.INSTANCE)
                    .forEach(parameter -> types.add(valueTypeOf(parameter.getType())));
            types.add(valueTypeOf(declaration.getReturnType()));
        }
        return types.size() == Kotlin.countOf(method) + 1 ? types : List.of();
    }

    static boolean isInline(Method method) {
        KFunction<?> declaration = of(method);
        return declaration != null && declaration.isInline();
    }

    private static @Nullable KFunction<?> of(Method method) {
        try {
            KFunction<?> function = ReflectJvmMapping.getKotlinFunction(method);
            if (function != null) {
                return function;
            }
            for (KProperty<?> property : KClasses.getDeclaredMemberProperties(
                    JvmClassMappingKt.getKotlinClass(method.getDeclaringClass()))) {
                if (method.equals(ReflectJvmMapping.getJavaGetter(property))) {
                    return property.getGetter();
                }
                if (property instanceof KMutableProperty<?> mutable
                        && method.equals(ReflectJvmMapping.getJavaSetter(mutable))) {
                    return mutable.getSetter();
                }
            }
            return null;
        } catch (UnsupportedOperationException ofAFileOrALambda) {
            return null;
        }
    }

    private static @Nullable ValueType valueTypeOf(KType type) {
        if (!(type.getClassifier() instanceof KClass<?> declared) || !declared.isValue()) {
            return null;
        }
        ValueClass valueClass = ValueClass.of(JvmClassMappingKt.getJavaClass(declared));
        return valueClass == null
                ? null
                : new ValueType(
                        valueClass,
                        type.isMarkedNullable(),
                        valueClass.content().getType() == Object.class
                                || KClasses.getDeclaredMemberProperties(declared).stream()
                                        .anyMatch(property -> property.getName()
                                                        .equals(valueClass
                                                                .content()
                                                                .getName())
                                                && property.getReturnType().isMarkedNullable()));
    }
}
