package dev.crispy.internal.call.stub;

import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.equality.WrittenArguments;
import java.lang.reflect.Array;
import java.lang.reflect.Executable;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Turns the values that a test wrote into what reflection wants for a method's parameters. */
final class Parameters {
    private Parameters() {}

    /** One converted value for each parameter, or null if the values do not fit the method. */
    static @Nullable Object @Nullable [] fit(Executable method, IntFunction<Class<?>> types, WrittenArguments written) {
        @Nullable Object[] values = written.perParameter(method);
        for (int i = 0; values != null && i < values.length; i++) {
            Class<?> type = types.apply(i);
            if (Widening.fits(values[i], type)) {
                values[i] = Widening.convert(values[i], type);
            } else if (type.isArray()
                    && values[i] instanceof Object[] rest
                    && Arrays.stream(rest).allMatch(each -> Widening.fits(each, type.getComponentType()))) {
                values[i] = arrayOf(type.getComponentType(), rest);
            } else {
                return null;
            }
        }
        return values;
    }

    private static Object arrayOf(Class<?> component, Object[] elements) {
        Object array = Array.newInstance(component, elements.length);
        for (int i = 0; i < elements.length; i++) {
            Array.set(array, i, Widening.convert(elements[i], component));
        }
        return array;
    }
}
