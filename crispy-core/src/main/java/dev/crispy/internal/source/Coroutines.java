package dev.crispy.internal.source;

import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Field;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Recognises the resumption of a suspend function, which must not be logged as a new call. Kotlin resumes one by
 * calling it again, with empty arguments and the sign bit set in its continuation's label.
 */
final class Coroutines {
    private static final ClassValue<Optional<Field>> LABELS = new ClassValue<>() {
        @Override
        protected Optional<Field> computeValue(Class<?> continuation) {
            return Optional.ofNullable(Types.field(continuation, "label"))
                    .filter(field -> field.getType() == int.class && field.trySetAccessible());
        }
    };

    private Coroutines() {}

    static boolean isResumption(@Nullable Object[] arguments) {
        Object continuation = arguments[arguments.length - 1];
        Field label = continuation == null
                ? null
                : LABELS.get(continuation.getClass()).orElse(null);
        try {
            return label != null && label.getInt(continuation) < 0;
        } catch (IllegalAccessException e) {
            throw new IllegalStateException("An accessible field was denied: " + label, e);
        }
    }
}
