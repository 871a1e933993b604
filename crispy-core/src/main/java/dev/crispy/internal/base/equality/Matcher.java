package dev.crispy.internal.base.equality;

import dev.crispy.internal.base.value.ValueText;
import java.lang.reflect.Modifier;
import java.util.List;
import java.util.function.Supplier;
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

    /** Whether it is for all the varargs of that array type, and not for one of them. */
    default boolean standsForAll(Class<?> varargs) {
        return type() == Object[].class
                || (type().isArray() && (varargs.isAssignableFrom(type()) || type().isAssignableFrom(varargs)));
    }

    /** How it must see an argument that has changed since its call. */
    default View view() {
        return View.STATE;
    }

    /** How far a value that does not match is from one that would; 1 for a near miss. */
    default double distanceTo(@Nullable Object actual) {
        return 1.5;
    }

    /** Lines that say why the value does not match. Each continues "argument 1". */
    default List<String> explain(@Nullable Object actual) {
        return List.of(": expected " + ValueText.of(this) + " but was " + ValueText.of(actual));
    }

    /** Hears the argument of a call that has matched as a whole. The same call may come again. */
    default void capture(Object call, Supplier<@Nullable Object> actual) {}

    /** Whether one value can be of both types. */
    static boolean areRelated(Class<?> one, Class<?> other) {
        return one.isAssignableFrom(other)
                || other.isAssignableFrom(one)
                || (one.isInterface() && !Modifier.isFinal(other.getModifiers()))
                || (other.isInterface() && !Modifier.isFinal(one.getModifiers()));
    }
}
