package dev.crispy.internal.call.stub;

import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.ParameterizedType;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The object given to {@code delegatesTo}, which answers calls with its own methods of the same signature. It need not
 * implement the spied type.
 */
public final class Fake {
    private final Object object;
    private final Map<Signature, Optional<Method>> counterparts = new ConcurrentHashMap<>();

    public Fake(Object object) {
        this.object = object;
    }

    public Replies.Offer offer() {
        return new Replies.Offer(
                call -> {
                    Method method = counterpartOf(call.signature())
                            .orElseThrow(
                                    () -> call.refuse("Cannot answer " + call + ": " + obstacleTo(call.signature())));
                    return call.passTo(Original.of(method, object));
                },
                this::obstacleTo);
    }

    /** Finds a method of the fake that has a selected method's name but would never be called, and explains why. */
    public Optional<String> nearMissAmong(List<Signature> selected) {
        for (Signature method : selected) {
            String obstacle = obstacleTo(method);
            if (obstacle != null && counterpartOf(method).isPresent()) {
                return Optional.of(obstacle);
            }
            for (Method own : obstacle == null ? List.<Method>of() : namesakesOf(method)) {
                if (!Modifier.isPrivate(own.getModifiers())
                        && !ClassOrigins.isJdk(own.getDeclaringClass())
                        && selected.stream()
                                .map(this::counterpartOf)
                                .flatMap(Optional::stream)
                                .noneMatch(used -> isSame(used, own))) {
                    return Optional.of(Types.nameOf(object.getClass()) + " has "
                            + MethodTable.of(object.getClass()).signatureOf(own) + ", which does not fit " + method
                            + ". Give both the same parameters, or rename the fake's.");
                }
            }
        }
        return Optional.empty();
    }

    private @Nullable String obstacleTo(Signature method) {
        Method own = counterpartOf(method).orElse(null);
        if (own == null) {
            return Types.nameOf(object.getClass()) + " has no method " + method
                    + ". Give the fake one of that signature.";
        }
        return method.isVoid()
                        || method.kotlinFunction() != null
                        || Matcher.areRelated(Widening.boxed(own.getReturnType()), Widening.boxed(method.resultType()))
                ? null
                : method + " returns " + ValueText.nameOf(method.resultType()) + ", but the fake's returns "
                        + ValueText.nameOf(own.getReturnType()) + ". Give both the same result type.";
    }

    private Optional<Method> counterpartOf(Signature method) {
        return counterparts.computeIfAbsent(
                method,
                unused -> Optional.ofNullable(method.declarationFor(object))
                        .or(() -> namesakesOf(method).stream()
                                .filter(own -> Arrays.equals(
                                        own.getParameterTypes(),
                                        method.executable().getParameterTypes()))
                                .findFirst())
                        .or(() -> namesakesOf(method).stream()
                                .filter(own -> takesTheArgumentsOf(method, own))
                                .findFirst()));
    }

    private List<Method> namesakesOf(Signature method) {
        return Types.hierarchy(object.getClass()).stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredMethods()))
                .filter(own -> Kotlin.nameOf(own).equals(method.name()) && !own.isBridge())
                .toList();
    }

    /** True if the fake's method accepts the same arguments. A type variable accepts anything within its bound. */
    private boolean takesTheArgumentsOf(Signature method, Method own) {
        return own.getParameterCount() == method.executable().getParameterCount()
                && IntStream.range(0, own.getParameterCount()).allMatch(i -> {
                    java.lang.reflect.Type declared = own.getGenericParameterTypes()[i];
                    Class<?> taken =
                            TypeView.of(object.getClass()).resolve(declared).raw();
                    return taken == method.parameterType(i)
                            || (!(declared instanceof Class || declared instanceof ParameterizedType)
                                    && taken.isAssignableFrom(Widening.boxed(method.parameterType(i))));
                });
    }

    /** True if the two are the same method, or one overrides the other. */
    private boolean isSame(Method one, Method other) {
        MethodTable table = MethodTable.of(object.getClass());
        return table.signatureOf(one) == table.signatureOf(other);
    }
}
