package dev.crispy.internal.jvm.type;

import java.util.Set;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Future;
import org.jspecify.annotations.Nullable;

/** The kind of asynchronous result that a method's return type declares. */
public enum Promise {
    NONE,
    FUTURE,
    MONO,
    /** A {@code Flux}, or a supertype of it such as {@code Publisher}. */
    FLUX,
    /** A publisher type to which neither a {@code Mono} nor a {@code Flux} can be assigned. */
    OTHER_PUBLISHER,
    /** A type variable without a bound. Only the receiver's type arguments, or the result itself, can tell. */
    UNDECLARED;

    private static final Set<String> PUBLISHERS = Set.of(
            "org.reactivestreams.Publisher", "java.util.concurrent.Flow$Publisher", "kotlinx.coroutines.flow.Flow");

    public static Promise of(Class<?> type) {

        if (type == Future.class || CompletionStage.class.isAssignableFrom(type)) {
            return FUTURE;
        }
        return switch (type.getName()) {
            case "reactor.core.publisher.Mono" -> MONO;
            case "reactor.core.publisher.Flux", "reactor.core.CorePublisher" -> FLUX;
            case "org.reactivestreams.Publisher" -> hasReactor(type.getClassLoader()) ? FLUX : OTHER_PUBLISHER;
            default ->
                !type.isPrimitive()
                                && Types.hierarchy(type).stream().anyMatch(each -> PUBLISHERS.contains(each.getName()))
                        ? OTHER_PUBLISHER
                        : NONE;
        };
    }

    public boolean isWatchable() {
        return this == MONO || this == FLUX;
    }

    private static boolean hasReactor(@Nullable ClassLoader loader) {
        return loader != null && loader.getResource("reactor/core/publisher/Flux.class") != null;
    }
}
