package dev.crispy.internal.jvm.weave;

import org.jspecify.annotations.Nullable;

/** What a woven method tells and asks during one call. Either it takes the answer, or it reports how its body ended. */
public interface WovenCall {
    default boolean isAnswered() {
        return false;
    }

    default @Nullable Object answer() throws Throwable {
        return null;
    }

    default void returned(@Nullable Object result) {}

    default void threw(Throwable thrown) {}

    /** Comes twice in a constructor: before it calls {@code super} or {@code this}, and with the instance after that. */
    default void constructing(@Nullable String nextConstructor, @Nullable Object instance) {}
}
