package dev.crispy.internal.jvm.weave;

import dev.crispy.internal.base.value.ClassOrigins;
import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** Says which methods {@link ClassWeaver} has to leave alone, in the words that a user gets. */
public final class UnweavableMethods {
    static final String INTRINSIC = "jdk.internal.vm.annotation.IntrinsicCandidate";

    private UnweavableMethods() {}

    /** Why the method cannot be woven, with the way out; null if it can. */
    public static @Nullable String obstacle(Executable code) {
        String wayOut = " Spy on a method of your own that calls it.";
        if (Modifier.isNative(code.getModifiers())) {
            return "it is native, so it has no bytecode to watch." + wayOut;
        }
        if (!ClassOrigins.isJdk(code.getDeclaringClass())) {
            return null;
        }
        if (code.getDeclaringClass() == Object.class) {
            return "the class inherits it from Object, which is not woven. Override it.";
        }
        if (code instanceof Method && !Modifier.isPublic(code.getModifiers())) {
            return "methods of JDK classes are seen only if they are public. Name a public one.";
        }
        for (Annotation annotation : code.getDeclaredAnnotations()) {
            if (annotation.annotationType().getName().equals(INTRINSIC)) {
                return "it is an intrinsic, which the JIT compiler replaces with code of its own." + wayOut;
            }
        }
        return null;
    }
}
