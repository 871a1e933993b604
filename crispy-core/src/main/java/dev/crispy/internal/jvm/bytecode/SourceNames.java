package dev.crispy.internal.jvm.bytecode;

import java.lang.reflect.Executable;
import java.lang.reflect.Modifier;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** Finds the name of a parameter, also in a class that was compiled without {@code -parameters}. */
public final class SourceNames {
    private SourceNames() {}

    /** Null if the class has no debug information either. */
    public static @Nullable String of(Executable method, int index) {
        Parameter parameter = method.getParameters()[index];
        if (parameter.isNamePresent()) {
            return parameter.getName();
        }
        byte[] bytes = ClassFiles.of(method.getDeclaringClass());
        int slot = (Modifier.isStatic(method.getModifiers()) ? 0 : 1)
                + Arrays.stream(method.getParameterTypes(), 0, index)
                        .mapToInt(type -> Type.getType(type).getSize())
                        .sum();
        return bytes == null ? null : variableIn(bytes, ClassFiles.keyOf(method), slot);
    }

    private static @Nullable String variableIn(byte[] bytes, String method, int wantedSlot) {
        List<String> names = new ArrayList<>();
        MethodVisitor variables = new MethodVisitor(Opcodes.ASM9) {
            @Override
            public void visitLocalVariable(
                    String name, String descriptor, @Nullable String generic, Label start, Label end, int slot) {
                if (slot == wantedSlot) {
                    names.add(name);
                }
            }
        };
        ClassVisitor methods = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                    int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
                return method.equals(name + descriptor) ? variables : null;
            }
        };
        ClassFiles.reader(bytes).accept(methods, ClassReader.SKIP_FRAMES);
        return names.isEmpty() ? null : names.get(0);
    }
}
