package dev.crispy.internal.jvm.bytecode;

import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.jar.asm.Type;

/** Writes the conversion between a value on the stack and an {@code Object}. */
public final class Boxing {
    private Boxing() {}

    public static void box(MethodVisitor code, Type type) {
        if (type.getSort() < Type.ARRAY) {
            Type box = boxOf(type);
            code.visitMethodInsn(
                    Opcodes.INVOKESTATIC, box.getInternalName(), "valueOf", Type.getMethodDescriptor(box, type), false);
        }
    }

    /** Leaves an array of the method's arguments on the stack. */
    public static void loadArguments(MethodVisitor code, Type[] parameters, int firstSlot) {
        code.visitIntInsn(Opcodes.SIPUSH, parameters.length);
        code.visitTypeInsn(Opcodes.ANEWARRAY, "java/lang/Object");
        for (int i = 0, slot = firstSlot; i < parameters.length; slot += parameters[i++].getSize()) {
            code.visitInsn(Opcodes.DUP);
            code.visitIntInsn(Opcodes.SIPUSH, i);
            code.visitVarInsn(parameters[i].getOpcode(Opcodes.ILOAD), slot);
            box(code, parameters[i]);
            code.visitInsn(Opcodes.AASTORE);
        }
    }

    public static void unbox(MethodVisitor code, Type type) {
        if (type.getSort() == Type.VOID) {
            code.visitInsn(Opcodes.POP);
        } else if (type.getSort() >= Type.ARRAY) {
            code.visitTypeInsn(Opcodes.CHECKCAST, type.getInternalName());
        } else {
            String box = boxOf(type).getInternalName();
            code.visitTypeInsn(Opcodes.CHECKCAST, box);
            code.visitMethodInsn(
                    Opcodes.INVOKEVIRTUAL,
                    box,
                    type.getClassName().concat("Value"),
                    Type.getMethodDescriptor(type),
                    false);
        }
    }

    private static Type boxOf(Type primitive) {
        return Type.getObjectType(
                switch (primitive.getSort()) {
                    case Type.BOOLEAN -> "java/lang/Boolean";
                    case Type.CHAR -> "java/lang/Character";
                    case Type.BYTE -> "java/lang/Byte";
                    case Type.SHORT -> "java/lang/Short";
                    case Type.INT -> "java/lang/Integer";
                    case Type.FLOAT -> "java/lang/Float";
                    case Type.LONG -> "java/lang/Long";
                    case Type.DOUBLE -> "java/lang/Double";
                    default -> throw new IllegalArgumentException(primitive + " has no box");
                });
    }
}
