package dev.crispy.internal.argument;

import dev.crispy.internal.text.ValueText;
import java.lang.reflect.Modifier;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Stands among the wanted arguments for many values. Its {@code toString} describes it. */
public interface Matcher {
    /** The type that the compiler gave it; {@code Object} if that is not known. */
    Class<?> type();

    boolean matches(@Nullable Object actual);

    /** Whether it could match any value of a parameter's type, which is boxed. */
    default boolean mayMatch(Class<?> parameter) {
        return areRelated(type(), parameter);
    }

    /** Lines that say why the value does not match. Each continues "argument 1". */
    default List<String> explain(@Nullable Object actual) {
        return List.of(": expected " + ValueText.of(this) + " but was " + ValueText.of(actual));
    }

    /** Hears the argument of a call that has matched as a whole. The same call may come again. */
    default void capture(Object call, @Nullable Object actual) {}

    /** Whether one value can be of both types. */
    static boolean areRelated(Class<?> one, Class<?> other) {
        return one.isAssignableFrom(other)
                || other.isAssignableFrom(one)
                || (one.isInterface() && !Modifier.isFinal(other.getModifiers()))
                || (other.isInterface() && !Modifier.isFinal(one.getModifiers()));
    }
}
