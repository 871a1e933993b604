package dev.crispy.internal.spring.choice.search;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.AnnotationVisitor;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/** Where one class file uses any of some annotations. */
final class AnnotationUses extends ClassVisitor {
    /** The types of the annotated fields and parameters. */
    final Set<String> types = new HashSet<>();

    final String className;

    /** Whether the class is an annotation that carries one of them, and so stands for it. */
    boolean isComposed;

    /** Whether the type of an annotated field is a type variable. */
    boolean hasTypeVariable;

    private final Set<String> wanted;
    private final boolean isAnnotation;

    AnnotationUses(byte[] bytes, Set<String> descriptors) {
        super(SpringAsmInfo.ASM_VERSION);
        ClassReader reader = new ClassReader(bytes);
        this.wanted = descriptors;
        this.className = reader.getClassName().replace('/', '.');
        this.isAnnotation = (reader.getAccess() & Opcodes.ACC_ANNOTATION) != 0;
        reader.accept(this, ClassReader.SKIP_CODE | ClassReader.SKIP_DEBUG);
    }

    @Override
    public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
        isComposed |= isAnnotation && wanted.contains(descriptor);
        return null;
    }

    @Override
    public FieldVisitor visitField(
            int access, String name, String type, @Nullable String generic, @Nullable Object value) {
        return new FieldVisitor(api) {
            @Override
            public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
                if (wanted.contains(descriptor)) {
                    types.add(Type.getType(type).getClassName());
                    hasTypeVariable |= generic != null && generic.startsWith("T");
                }
                return null;
            }
        };
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String name, String type, @Nullable String generic, String @Nullable [] thrown) {
        return new MethodVisitor(api) {
            private int implicit;

            /** An inner class's constructor has a first parameter that the annotations do not count. */
            @Override
            public void visitAnnotableParameterCount(int count, boolean visible) {
                implicit = Type.getArgumentTypes(type).length - count;
            }

            @Override
            public @Nullable AnnotationVisitor visitParameterAnnotation(int index, String descriptor, boolean visible) {
                if (wanted.contains(descriptor)) {
                    types.add(Type.getArgumentTypes(type)[index + implicit].getClassName());
                }
                return null;
            }
        };
    }
}
