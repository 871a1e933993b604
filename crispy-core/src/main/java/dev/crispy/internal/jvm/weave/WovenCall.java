package dev.crispy.internal.jvm.weave;

import org.jspecify.annotations.Nullable;

/**
 * One call to a woven method, as the woven code sees it. The method either returns {@link #answer} and skips its body,
 * or runs its body and reports how that ended.
 */
public interface WovenCall {
    default boolean isAnswered() {
        return false;
    }

    default @Nullable Object answer() throws Throwable {
        return null;
    }

    default void returned(@Nullable Object result) {}

    default void threw(Throwable thrown) {}

    /**
     * Called twice by a constructor: with the next constructor's class before it calls {@code super} or {@code this},
     * and with the instance afterwards.
     */
    default void constructing(@Nullable String nextConstructor, @Nullable Object instance) {}
}
