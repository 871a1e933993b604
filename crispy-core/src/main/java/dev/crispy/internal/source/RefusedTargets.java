package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.jvm.type.Types;
import java.lang.ref.Reference;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The targets that cannot be spied on truthfully or safely. */
final class RefusedTargets {
    private static final Set<Class<?>> VALUES = Set.of(
            String.class,
            Boolean.class,
            Character.class,
            Byte.class,
            Short.class,
            Integer.class,
            Long.class,
            Float.class,
            Double.class);

    /** Woven code uses these classes before it knows whether a spy is listening, so weaving them would recurse. */
    private static final List<Class<?>> FOUNDATIONS = List.of(
            Class.class, ClassLoader.class, Module.class, ThreadLocal.class, Reference.class, StackWalker.class);

    private static final ClassValue<Boolean> IS_KCLASS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return Types.hierarchy(type).stream()
                    .anyMatch(each -> each.getName().equals("kotlin.reflect.KClass"));
        }
    };

    private RefusedTargets() {}

    /** Why no object of the class can be woven, with the way out; null if it can. */
    static @Nullable String obstacle(Class<?> type) {
        if (type.isArray() || type.isPrimitive()) {
            return "an array or a primitive has no methods to watch. Spy on the object that uses it.";
        }
        if (type.isHidden()) {
            return "the JVM does not let a lambda be changed. Wrap it with spyAround(TheInterface.class, lambda).";
        }
        if (IS_KCLASS.get(type)) {
            return "a KClass only describes a class, and gets none of its calls. Pass the object itself, or TheClass::class.java for static methods.";
        }
        if (VALUES.contains(type)) {
            return "the JVM shares strings and boxed numbers, and replaces their code. Spy on the object that uses the value.";
        }
        boolean isFoundation =
                type.getName().startsWith("java.lang.invoke.") || type.getName().startsWith("dev.crispy.internal.");
        for (Class<?> foundation : FOUNDATIONS) {
            isFoundation |= foundation.isAssignableFrom(type);
        }
        return isFoundation
                ? "the JVM needs that class in order to run Crispy. Spy on a class of your own that uses it."
                : null;
    }

    /** As {@link #obstacle}, for spies that hear every user of a class: those of its statics and of all its instances. */
    static @Nullable String obstacleForAll(Class<?> type) {
        return type == Object.class || type == Thread.class ? obstacle(Class.class) : obstacle(type);
    }

    static void refuse(String attempt, @Nullable String obstacle) {
        if (obstacle != null) {
            throw new CrispyException("Cannot " + attempt + ": " + obstacle);
        }
    }
}
