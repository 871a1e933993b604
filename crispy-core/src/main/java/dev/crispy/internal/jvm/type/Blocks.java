package dev.crispy.internal.jvm.type;

import dev.crispy.internal.base.value.ClassOrigins;
import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.util.EventListener;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a method's block. As in Ruby, that is its callback: the last parameter of a functional type. */
public final class Blocks {
    private Blocks() {}

    /** The parameter's index, or -1. */
    public static int indexIn(Executable method) {
        Class<?>[] parameters = method.getParameterTypes();
        int index = parameters.length - 1;
        while (index >= 0 && functionOf(parameters[index]) == null) {
            index--;
        }
        return index;
    }

    /** The one abstract method of a functional interface. */
    public static @Nullable Signature functionOf(Class<?> type) {
        // Iterable, Comparable and AutoCloseable have one abstract method too, but are no callbacks.
        if (!type.isInterface()
                || (ClassOrigins.isJdk(type)
                        && !type.isAnnotationPresent(FunctionalInterface.class)
                        && !EventListener.class.isAssignableFrom(type))) {
            return null;
        }
        List<Signature> open = MethodTable.of(type).instanceMethods().stream()
                .filter(method -> !method.isObjectMethod()
                        && Modifier.isAbstract(method.implementation().getModifiers()))
                .toList();
        return open.size() == 1 ? open.get(0) : null;
    }
}
