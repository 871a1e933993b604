package dev.crispy.internal.call.spy;

import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.kotlin.KotlinFunction;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Recognises Kotlin functions that cannot be spied on: their callers bypass them, or their arguments cannot be decoded.
 */
public final class KotlinObstacles {
    private static final ClassValue<Set<String>> MAY_BE_INLINE = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            byte[] bytes = ClassFiles.of(type);
            return bytes == null || !ClassFiles.mentions(bytes, "$i$f$")
                    ? Set.of()
                    : Arrays.stream(type.getDeclaredMethods())
                            .map(Method::getName)
                            .filter(name -> ClassFiles.mentions(bytes, "$i$f$" + name))
                            .collect(Collectors.toSet());
        }
    };

    private KotlinObstacles() {}

    /** Why the method cannot be spied on, with the way out; null if it can. */
    public static @Nullable String of(Signature signature) {
        if (!signature.isKotlins() || !(signature.executable() instanceof Method method)) {
            return null;
        }
        Field companion = Kotlin.companionBehind(method);
        if (companion != null) {
            return "Kotlin calls the companion, not this static method. Use spyInto("
                    + Types.nameOf(method.getDeclaringClass()) + "." + companion.getName() + ").";
        }
        if (MAY_BE_INLINE.get(method.getDeclaringClass()).contains(method.getName())
                && KotlinFunction.isInline(method)) {
            return "it is inline, so Kotlin copies it into its callers. Spy on a function that it calls.";
        }
        return Kotlin.isMangled(method) && !Kotlin.hasReflection()
                ? "it has value classes, which only kotlin-reflect can tell. Put org.jetbrains.kotlin:kotlin-reflect on the test class path."
                : null;
    }
}
