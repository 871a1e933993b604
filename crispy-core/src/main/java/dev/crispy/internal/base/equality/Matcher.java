package dev.crispy.internal.base.equality;

import dev.crispy.internal.base.value.ValueText;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** An expected argument that matches many values, such as {@code any()}. Its {@code toString} describes it. */
public interface Matcher {
    /** The type that the compiler inferred for the matcher, or {@code Object} if that is not known. */
    Class<?> type();

    boolean matches(@Nullable Object actual);

    /** True if it could match some value of a parameter of this type. Pass a primitive type as its box. */
    default boolean mayMatch(Class<?> parameter) {
        return areRelated(type(), parameter);
    }

    /** True if it stands for the whole varargs array of this type, and not for one element. */
    default boolean standsForAll(Class<?> varargs) {
        return type() == Object[].class
                || (type().isArray() && (varargs.isAssignableFrom(type()) || type().isAssignableFrom(varargs)));
    }

    /** Which version of an argument it must be given, if the argument has changed since the call. */
    default ArgumentView view() {
        return ArgumentView.STATE;
    }

    /** How far a value that does not match is from one that would; 1 for a near miss. */
    default double distanceTo(@Nullable Object actual) {
        return 1.5;
    }

    /** Explains why the value does not match. Each line is printed after a prefix such as "argument 1". */
    default List<String> explain(@Nullable Object actual) {
        return List.of(": expected " + ValueText.of(this) + " but was " + ValueText.of(actual));
    }

    /**
     * Receives the argument of a call whose arguments have all matched, for a captor. The same call may be passed
     * again.
     */
    default void capture(Object call, Supplier<@Nullable Object> actual) {}

    /** Whether one value can be of both types. */
    static boolean areRelated(Class<?> one, Class<?> other) {
        return one.isAssignableFrom(other)
                || other.isAssignableFrom(one)
                || (one.isInterface() && !Modifier.isFinal(other.getModifiers()))
                || (other.isInterface() && !Modifier.isFinal(one.getModifiers()));
    }
}
