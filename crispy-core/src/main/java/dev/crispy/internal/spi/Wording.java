package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.spy.Require;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.Types;
import java.util.Collection;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Names and values, written as in the core's messages. */
public final class Wording {
    private Wording() {}

    public static String of(@Nullable Object value) {
        return ReentryGuard.call(() -> ValueText.of(value));
    }

    public static String nameOf(Class<?> type) {
        return Types.nameOf(type);
    }

    /** A bean that is imported or added is named after its class, with the package, which would only lengthen a message. */
    public static String nameOfBean(String beanName, Class<?> type) {
        return beanName.contains(".") ? Names.forInstanceOf(type) : beanName;
    }

    /** The candidate that the name is most likely a slip for, if any is close. */
    public static Optional<String> nearest(String name, Collection<String> candidates) {
        return Names.nearest(name, candidates);
    }

    /** A sentence to append to a message, or nothing. */
    public static String didYouMean(String name, Collection<String> candidates) {
        return nearest(name, candidates)
                .map(near -> " Did you mean " + near + "?")
                .orElse("");
    }

    /** Refuses null in the words of the core. */
    public static <T> T notNull(@Nullable T value, String what) {
        return Require.notNull(value, what);
    }
}
