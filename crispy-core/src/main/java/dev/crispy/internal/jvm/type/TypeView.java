package dev.crispy.internal.jvm.type;

import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.kotlin.Kotlin;
import java.lang.reflect.Executable;
import java.lang.reflect.GenericArrayType;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.lang.reflect.WildcardType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A class together with what is known of its type arguments. */
public final class TypeView {
    private final Class<?> raw;
    private final Map<TypeVariable<?>, TypeView> arguments;

    private TypeView(Class<?> raw, Map<TypeVariable<?>, TypeView> arguments) {
        this.raw = raw;
        this.arguments = arguments;
    }

    public static TypeView of(Class<?> raw) {
        return new TypeView(raw, Map.of());
    }

    public Class<?> raw() {
        return raw;
    }

    /** What a type such as {@code Mono<T>} holds; {@code Object} if that is not known. */
    public TypeView element() {
        return raw.getTypeParameters().length == 1 ? resolve(raw.getTypeParameters()[0]) : of(Object.class);
    }

    /**
     * This type, with those of a method's type variables that a call's arguments name: by a {@code Class<T>}, or by a
     * subclass of a generic type such as {@code ParameterizedTypeReference<T>}.
     */
    public TypeView calledWith(Executable method, @Nullable Object[] values) {
        Map<TypeVariable<?>, TypeView> known = new HashMap<>(arguments);
        Type[] parameters = method.getGenericParameterTypes();
        for (int i = 0; i < Math.min(parameters.length, values.length); i++) {
            Object value = values[i];
            if (value != null
                    && parameters[i] instanceof ParameterizedType generic
                    && generic.getActualTypeArguments().length == 1
                    && generic.getActualTypeArguments()[0] instanceof TypeVariable<?> variable
                    && variable.getGenericDeclaration() instanceof Executable) {
                TypeView named = value instanceof Class<?> type
                        ? of(Widening.boxed(type))
                        : of(value.getClass()).resolve(((Class<?>) generic.getRawType()).getTypeParameters()[0]);
                if (named.raw != Object.class) {
                    known.putIfAbsent(variable, named);
                }
            }
        }
        return new TypeView(raw, known);
    }

    /** This type, with the type arguments that the class of an enclosing instance gives to its supertypes. */
    public TypeView inside(Class<?> outer) {
        Map<TypeVariable<?>, TypeView> known = new HashMap<>(arguments);
        for (Class<?> type : Types.hierarchy(outer)) {
            for (TypeVariable<?> variable : type.getTypeParameters()) {
                if (lookUp(variable) == null) {
                    known.put(variable, of(outer).resolve(variable));
                }
            }
        }
        return new TypeView(raw, known);
    }

    /** Reads a type from the signature of one of this type's members. */
    public TypeView resolve(Type type) {
        if (type instanceof ParameterizedType generic) {
            Class<?> base = (Class<?>) generic.getRawType();
            Type[] actual = generic.getActualTypeArguments();
            Map<TypeVariable<?>, TypeView> resolved = new HashMap<>();
            if (generic.getOwnerType() instanceof ParameterizedType outer) {
                resolved.putAll(resolve(outer).arguments);
            }
            for (int i = 0; i < actual.length; i++) {
                resolved.put(base.getTypeParameters()[i], resolve(argumentOf(base, actual[i])));
            }
            return new TypeView(base, resolved);
        }
        if (type instanceof TypeVariable<?> variable) {
            TypeView known = lookUp(variable);
            Type bound = variable.getBounds()[0];
            // Drop the bound's own type arguments, which may refer back to the variable, as in T extends Comparable<T>.
            return known != null
                    ? known
                    : resolve(bound instanceof ParameterizedType generic ? generic.getRawType() : bound);
        }
        if (type instanceof GenericArrayType array) {
            return of(resolve(array.getGenericComponentType()).raw.arrayType());
        }
        return type instanceof WildcardType wildcard ? resolve(wildcard.getUpperBounds()[0]) : of((Class<?>) type);
    }

    /** What a method of this type gives if it is the {@code invoke} of a Kotlin suspend function type; otherwise null. */
    public @Nullable TypeView resultAsSuspendType(Executable method) {
        int count = method.getParameterCount();
        if (count == 0 || !Kotlin.isFunctionType(method.getDeclaringClass())) {
            return null;
        }
        TypeView last = resolve(method.getGenericParameterTypes()[count - 1]);
        return Kotlin.isContinuation(last.raw) ? last.element() : null;
    }

    /** Kotlin compiles the {@code T} that a function type or a continuation takes to {@code ? super T}. */
    private static Type argumentOf(Class<?> base, Type argument) {
        if (argument instanceof WildcardType wildcard
                && wildcard.getLowerBounds().length > 0
                && (Kotlin.isFunctionType(base) || Kotlin.isContinuation(base))) {
            return wildcard.getLowerBounds()[0];
        }
        return argument;
    }

    private @Nullable TypeView lookUp(TypeVariable<?> variable) {
        TypeView known = arguments.get(variable);
        if (known != null || !(variable.getGenericDeclaration() instanceof Class<?> owner) || isInScopeOf(raw, owner)) {
            return known;
        }
        List<Type> parents = new ArrayList<>(List.of(raw.getGenericInterfaces()));
        if (raw.getGenericSuperclass() != null) {
            parents.add(raw.getGenericSuperclass());
        }
        return parents.stream()
                .filter(parent -> mayBind(
                        parent instanceof ParameterizedType generic
                                ? (Class<?>) generic.getRawType()
                                : (Class<?>) parent,
                        owner))
                .map(parent -> resolve(parent).lookUp(variable))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    /** Whether the type, or one above it, is the variable's owner or lies inside it. */
    private static boolean mayBind(Class<?> type, Class<?> owner) {
        return owner.isAssignableFrom(type)
                || Types.hierarchy(type).stream().anyMatch(each -> isInScopeOf(each, owner));
    }

    private static boolean isInScopeOf(Class<?> type, Class<?> owner) {
        return type == owner
                || (type.getName().startsWith(owner.getName().concat("$")) && !Modifier.isStatic(type.getModifiers()));
    }
}
