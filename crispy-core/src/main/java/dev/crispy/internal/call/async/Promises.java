package dev.crispy.internal.call.async;

import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Promise;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Makes the futures and the publishers that stubs return, given a method's result type. */
public final class Promises {
    private Promises() {}

    /** True if Crispy can make a value of that type. */
    public static boolean canBeMadeAs(TypeView result) {
        return kindOf(result).isWatchable()
                || (kindOf(result) == Promise.FUTURE && result.raw().isAssignableFrom(CompletableFuture.class));
    }

    /**
     * True for a {@code Mono} or a {@code Flux} that callers can know only by that type, so that a watched one can take
     * its place. Reactor is not loaded for any other object.
     */
    public static boolean isPlainPublisher(Object result) {
        Class<?> type = result.getClass();
        while (type != null
                && (!Modifier.isPublic(type.getModifiers()) || type.getName().endsWith("Operator"))) {
            type = type.getSuperclass();
        }
        return type != null && Promise.of(type).isWatchable() && !Publishers.isSink(result);
    }

    /** Why the method cannot emit these values; null if it can. */
    public static @Nullable String obstacleToEmitting(Signature method, TypeView result, List<?> values) {
        String type = ValueText.nameOf(result.raw());
        Class<?> element = result.element().raw();
        if (values.size() > 1 && kindOf(result) != Promise.FLUX) {
            return "a " + type + " has one value at most, not " + values.size()
                    + ". Give one, and the next after then().";
        }
        for (Object value : values) {
            if (value == null && kindOf(result) != Promise.FUTURE) {
                return "a " + type + " cannot emit null. Use emits() for an empty one.";
            }
            if (!Widening.fits(value, element)) {
                return method + " emits " + ValueText.nameOf(element) + ", not " + ValueText.of(value)
                        + ". Give values of that type.";
            }
        }
        return null;
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    public static Object emitting(TypeView result, List<?> values) {
        Class<?> element = result.element().raw();
        List<?> converted =
                values.stream().map(value -> Widening.convert(value, element)).toList();
        return kindOf(result) == Promise.FUTURE
                ? CompletableFuture.completedFuture(converted.isEmpty() ? null : converted.get(0))
                : Publishers.emitting(converted, kindOf(result) == Promise.MONO);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    public static Object failing(TypeView result, Throwable error) {
        return kindOf(result) == Promise.FUTURE
                ? CompletableFuture.failedFuture(error)
                : Publishers.failing(error, kindOf(result) == Promise.MONO);
    }

    private static Promise kindOf(TypeView result) {
        return Promise.of(result.raw());
    }
}
