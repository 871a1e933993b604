package dev.crispy.internal.source.constant;

import dev.crispy.internal.jvm.bytecode.Boxing;
import java.util.List;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/** Turns each read of {@code Owner.FIELD} into {@code (T) ConstantBridge.read(Owner.FIELD, Owner.class, id)}. */
final class FieldReadWeaver extends ClassVisitor {
    private final List<FinalField> fields;

    FieldReadWeaver(ClassVisitor next, List<FinalField> fields) {
        super(Opcodes.ASM9, next);
        this.fields = fields;
    }

    @Override
    public void visit(
            int version,
            int access,
            String name,
            @Nullable String generic,
            @Nullable String parent,
            String @Nullable [] interfaces) {
        // Class literals came with Java 5.
        super.visit(
                (version & 0xFFFF) < Opcodes.V1_5 ? Opcodes.V1_5 : version, access, name, generic, parent, interfaces);
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String method, String methodType, @Nullable String generic, String @Nullable [] thrown) {
        return new MethodVisitor(Opcodes.ASM9, super.visitMethod(access, method, methodType, generic, thrown)) {
            @Override
            public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
                mv.visitFieldInsn(opcode, owner, name, descriptor);
                for (FinalField field : fields) {
                    if (opcode == Opcodes.GETSTATIC && field.name.equals(name) && field.descriptor.equals(descriptor)) {
                        Boxing.box(mv, Type.getType(descriptor));
                        mv.visitLdcInsn(Type.getObjectType(owner));
                        mv.visitLdcInsn(field.id);
                        mv.visitMethodInsn(
                                Opcodes.INVOKESTATIC,
                                FinalFields.BRIDGE,
                                "read",
                                "(Ljava/lang/Object;Ljava/lang/Class;I)Ljava/lang/Object;",
                                false);
                        Boxing.unbox(mv, Type.getType(descriptor));
                    }
                }
            }

            @Override
            public void visitMaxs(int stack, int variables) {
                mv.visitMaxs(stack + 2, variables);
            }
        };
    }
}
