package dev.crispy.internal.call.async;

import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Promise;
import dev.crispy.internal.jvm.type.Signature;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** Makes the futures and the publishers that stubs return. */
public final class Promises {
    private Promises() {}

    /** True if Crispy can make a value of the method's return type. */
    public static boolean canBeMadeFor(Signature method) {
        return method.promise().isWatchable()
                || (method.promise() == Promise.FUTURE
                        && method.resultType().isAssignableFrom(CompletableFuture.class));
    }

    /** Why the method cannot emit these values; null if it can. */
    public static @Nullable String obstacleToEmitting(Signature method, List<?> values) {
        String type = ValueText.nameOf(method.resultType());
        Class<?> element = method.resultView().element().raw();
        if (values.size() > 1 && method.promise() != Promise.FLUX) {
            return "a " + type + " has one value at most, not " + values.size()
                    + ". Give one, and the next after then().";
        }
        for (Object value : values) {
            if (value == null && method.promise() != Promise.FUTURE) {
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
    public static Object emitting(Signature method, List<?> values) {
        Class<?> element = method.resultView().element().raw();
        List<?> converted =
                values.stream().map(value -> Widening.convert(value, element)).toList();
        return method.promise() == Promise.FUTURE
                ? CompletableFuture.completedFuture(converted.isEmpty() ? null : converted.get(0))
                : Publishers.emitting(converted, method.promise() == Promise.MONO);
    }

    @SuppressWarnings("FutureReturnValueIgnored")
    public static Object failing(Signature method, Throwable error) {
        return method.promise() == Promise.FUTURE
                ? CompletableFuture.failedFuture(error)
                : Publishers.failing(error, method.promise() == Promise.MONO);
    }
}
