package dev.crispy.internal.jvm.agent;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.lang.reflect.Executable;
import java.lang.reflect.MalformedParametersException;
import java.lang.reflect.Parameter;
import java.util.HashMap;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Puts back the names from {@code -parameters}, which JDK 17 leaves out of the bytes that it hands over (JDK-8240908). */
final class ParameterNames {
    private final Map<String, Parameter[]> byMethod = new HashMap<>();

    /** Reads the names by reflection. Call this before the class is retransformed. */
    ParameterNames(Class<?> type) {
        try {
            if (!ClassOrigins.isJdk(type)) {
                note(type.getDeclaredMethods());
                note(type.getDeclaredConstructors());
            }
        } catch (LinkageError | MalformedParametersException unreadable) {
            // The application could not read these names either, so nothing is lost.
        }
    }

    ClassVisitor restoring(ClassVisitor next) {
        return new ClassVisitor(Opcodes.ASM9, next) {
            @Override
            public MethodVisitor visitMethod(
                    int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
                MethodVisitor method = super.visitMethod(access, name, descriptor, generic, thrown);
                Parameter[] parameters = byMethod.get(name.concat(descriptor));
                if (parameters == null) {
                    return method;
                }
                for (Parameter parameter : parameters) {
                    method.visitParameter(parameter.getName(), parameter.getModifiers());
                }
                return new MethodVisitor(api, method) {
                    @Override
                    public void visitParameter(String sameName, int modifiers) {}
                };
            }
        };
    }

    private void note(Executable[] methods) {
        for (Executable method : methods) {
            if (method.getParameterCount() > 0 && method.getParameters()[0].isNamePresent()) {
                byMethod.put(ClassFiles.keyOf(method), method.getParameters());
            }
        }
    }
}
