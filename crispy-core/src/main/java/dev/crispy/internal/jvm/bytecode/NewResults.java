package dev.crispy.internal.jvm.bytecode;

import java.lang.reflect.Method;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/** Finds out whether a method's result is an object that no other code has seen. */
public final class NewResults extends MethodVisitor {
    private boolean followsConstructor;
    private boolean returnsNew;
    private boolean returnsOther;

    private NewResults() {
        super(Opcodes.ASM9);
    }

    /** True if each of the method's return statements has the form {@code return new X(...)}. */
    public static boolean areAllReturnedBy(Method method) {
        byte[] bytes = ClassFiles.of(method.getDeclaringClass());
        if (bytes == null) {
            return false;
        }
        String key = ClassFiles.keyOf(method);
        NewResults results = new NewResults();
        ClassVisitor finder = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                    int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
                return key.equals(name + descriptor) ? results : null;
            }
        };
        ClassFiles.reader(bytes).accept(finder, ClassReader.SKIP_DEBUG);
        return results.returnsNew && !results.returnsOther;
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        followsConstructor = name.equals("<init>");
    }

    @Override
    public void visitInsn(int opcode) {
        if (opcode == Opcodes.ARETURN) {
            returnsNew |= followsConstructor;
            returnsOther |= !followsConstructor;
        }
        followsConstructor = false;
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
        followsConstructor = false;
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        followsConstructor = false;
    }

    /** Without debug information, a label is where two branches meet. */
    @Override
    public void visitLabel(Label label) {
        followsConstructor = false;
    }
}
