package dev.crispy.internal.base.equality;

import dev.crispy.internal.base.kotlin.Kotlin;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The arguments that a test passed to an {@code Object...} parameter, as in {@code with(a, b)}. Java does not
 * distinguish a single array from its elements there, so their meaning depends on the spied method.
 */
public final class WrittenArguments {
    /** A call that really happened. */
    public interface Received {
        Executable method();

        /** One value for each parameter. */
        @Nullable
        Object[] parameters(ArgumentView view);
    }

    private final @Nullable Object[] values;
    private final boolean hasMatchers;

    public WrittenArguments(@Nullable Object @Nullable [] values) {
        this.values = values == null ? new @Nullable Object[] {null} : values.clone();
        this.hasMatchers = Arrays.stream(this.values).anyMatch(Matcher.class::isInstance);
    }

    /** The arguments as the caller wrote them: varargs spread, and without the outer instance of an inner class. */
    public static List<@Nullable Object> spread(Executable method, @Nullable Object[] arguments) {
        List<@Nullable Object> spread = new ArrayList<>(Arrays.asList(arguments));
        Object rest = method.isVarArgs() ? arguments[arguments.length - 1] : null;
        if (rest != null && !(rest instanceof Matcher)) {
            spread.remove(arguments.length - 1);
            for (int i = 0; i < Array.getLength(rest); i++) {
                spread.add(Array.get(rest, i));
            }
        }
        return Collections.unmodifiableList(takesOuterInstance(method) ? spread.subList(1, spread.size()) : spread);
    }

    public boolean hasMatchers() {
        return hasMatchers;
    }

    public boolean isEmpty() {
        return values.length == 0 && !isTypedArray();
    }

    public List<@Nullable Object> asList() {
        return Collections.unmodifiableList(Arrays.asList(values));
    }

    /** The arguments as a call to this method would list them. */
    public List<@Nullable Object> asListFor(Executable method) {
        @Nullable Object[] each = perParameter(method);
        return each == null ? asList() : spread(method, each);
    }

    /** True if the call had these arguments. Use it only if there are no matchers among them. */
    public boolean match(Received call) {
        Executable method = call.method();
        @Nullable Object[] actual = call.parameters(ArgumentView.EQUALITY);

        // For a method with one Object parameter, several values can only have been written as one Object[].
        boolean mayBeArray = actual.length == 1 && values.length > 1 && method.getParameterTypes()[0] == Object.class;
        if ((mayBeArray || isLoneArrayFor(method)) && Equality.same(values, actual[0])) {
            return true;
        }
        if (actual.length == 1 && isTypedArray() && !method.isVarArgs()) {
            return false;
        }
        return sameEach(actual)
                || ((method.isVarArgs() || takesOuterInstance(method))
                        && sameEach(spread(method, actual).toArray()));
    }

    /** One value for each parameter, with varargs gathered in an array; null if there are too few or too many. */
    public @Nullable Object @Nullable [] perParameter(Executable method) {
        int count = Kotlin.countOf(method);
        if (Kotlin.isSuspending(method) && values.length == count + 1 && values[count] instanceof Matcher) {
            // The extra matcher stands for the continuation, which a Java test has to pass to a suspend function.
            return Arrays.copyOf(values, count, Object[].class);
        }
        if (!method.isVarArgs()) {
            boolean isWrapped = values.length == 1
                    && !isTypedArray()
                    && (values[0] == null || values[0].getClass().isArray());
            return isLoneArrayFor(method) && !isWrapped
                    ? new Object[] {values}
                    : values.length == count ? asList().toArray() : null;
        }
        if (values.length < count - 1) {
            return null;
        }
        Class<?> rest = method.getParameterTypes()[count - 1];
        if (values.length == count
                && (values[count - 1] == null
                        ? rest.getComponentType().isPrimitive()
                        : rest.isInstance(values[count - 1])
                                || (values[count - 1] instanceof Matcher last && last.standsForAll(rest)))) {
            return asList().toArray();
        }
        @Nullable Object[] each = Arrays.copyOf(values, count, Object[].class);
        each[count - 1] = Arrays.copyOfRange(values, count - 1, values.length, Object[].class);
        return each;
    }

    private boolean sameEach(@Nullable Object[] actual) {
        if (values.length != actual.length) {
            return false;
        }
        for (int i = 0; i < values.length; i++) {
            if (!Equality.same(values[i], actual[i])) {
                return false;
            }
        }
        return true;
    }

    private boolean isLoneArrayFor(Executable method) {
        if (Kotlin.countOf(method) != 1 || method.isVarArgs() || hasMatchers()) {
            return false;
        }
        Class<?> parameter = method.getParameterTypes()[0];
        return parameter.isInstance(values) && (parameter.isArray() || isTypedArray());
    }

    private boolean isTypedArray() {
        return values.getClass() != Object[].class;
    }

    private static boolean takesOuterInstance(Executable method) {
        Class<?> type = method.getDeclaringClass();
        return method instanceof Constructor
                && !Modifier.isStatic(type.getModifiers())
                && method.getParameterCount() > 0
                && type.getName().startsWith(method.getParameterTypes()[0].getName() + "$")
                && method.getParameterTypes()[0] == type.getEnclosingClass();
    }
}
