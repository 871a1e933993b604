package dev.crispy.internal.jvm.bytecode;

import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Detects Kotlin default arguments that read {@code this}. Kotlin computes default arguments in a static
 * {@code $default} method, which takes the receiver as its first parameter and then calls the function.
 */
public final class DefaultArguments {
    private static final int FRAMES_SEARCHED = 30;

    private DefaultArguments() {}

    /**
     * True if the running function was called by its {@code $default} method, and that method uses the receiver for
     * more than the call itself.
     */
    public static boolean mayHaveReadTheReceiver(String function) {
        return StackWalker.getInstance(StackWalker.Option.RETAIN_CLASS_REFERENCE)
                .walk(frames -> frames.limit(FRAMES_SEARCHED)
                        .filter(frame -> frame.getMethodName().startsWith(function)
                                && frame.getMethodName().endsWith("$default"))
                        .findFirst()
                        .filter(DefaultArguments::readsTheReceiver)
                        .isPresent());
    }

    private static boolean readsTheReceiver(StackWalker.StackFrame frame) {
        byte[] bytes = ClassFiles.of(frame.getDeclaringClass());
        if (bytes == null
                || !frame.getDescriptor()
                        .startsWith("(L"
                                + ClassFiles.internalName(frame.getDeclaringClass())
                                        .replace("$DefaultImpls", "") + ";")) {
            return false;
        }
        int[] loads = {0};
        ClassVisitor methods = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public @Nullable MethodVisitor visitMethod(
                    int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
                return !name.equals(frame.getMethodName()) || !descriptor.equals(frame.getDescriptor())
                        ? null
                        : new MethodVisitor(Opcodes.ASM9) {
                            @Override
                            public void visitVarInsn(int opcode, int variable) {
                                loads[0] += opcode == Opcodes.ALOAD && variable == 0 ? 1 : 0;
                            }
                        };
            }
        };
        ClassFiles.reader(bytes).accept(methods, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        return loads[0] > 1;
    }
}
