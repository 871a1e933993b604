package dev.crispy.internal.jvm.weave;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.type.MethodTable;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * Picks the methods of a class that get advice. It works on the bytes alone, without ByteBuddy's type model, whose
 * loading would double the time of the first spy.
 */
final class ClassWeaver extends ClassVisitor {
    /** What must be known of a method before its code is rewritten. */
    static final class Outline extends MethodVisitor {
        int maxLocals;
        int firstLine;
        boolean isIntrinsic;

        Outline() {
            super(Opcodes.ASM9);
        }

        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            isIntrinsic |= descriptor.replace('/', '.').contains(UnweavableMethods.INTRINSIC);
            return null;
        }

        @Override
        public void visitLineNumber(int line, Label start) {
            firstLine = firstLine == 0 ? line : firstLine;
        }

        @Override
        public void visitMaxs(int stack, int locals) {
            maxLocals = locals;
        }
    }

    private static final int NEVER =
            Opcodes.ACC_ABSTRACT | Opcodes.ACC_NATIVE | Opcodes.ACC_SYNTHETIC | Opcodes.ACC_BRIDGE;

    private final Map<String, Outline> outlines = new HashMap<>();
    private final WovenClass woven;

    private final boolean hasFrames;

    ClassWeaver(ClassVisitor next, ClassReader source, WovenClass woven) {
        super(Opcodes.ASM9, next);
        this.woven = woven;

        this.hasFrames = source.readUnsignedShort(6) >= Opcodes.V1_6;
        source.accept(
                new ClassVisitor(Opcodes.ASM9) {
                    @Override
                    public MethodVisitor visitMethod(
                            int access,
                            String name,
                            String descriptor,
                            @Nullable String generic,
                            String @Nullable [] thrown) {
                        Outline outline = new Outline();
                        outlines.put(name.concat(descriptor), outline);
                        return outline;
                    }
                },
                ClassReader.SKIP_FRAMES);
    }

    @Override
    public MethodVisitor visitMethod(
            int access, String name, String descriptor, @Nullable String generic, String @Nullable [] thrown) {
        MethodVisitor next = super.visitMethod(access, name, descriptor, generic, thrown);
        Outline outline = Objects.requireNonNull(outlines.get(name.concat(descriptor)));
        MemberKind kind = name.equals("<init>")
                ? MemberKind.CONSTRUCTORS
                : (access & Opcodes.ACC_STATIC) != 0 ? MemberKind.STATIC_METHODS : MemberKind.INSTANCE_METHODS;
        // Bridge methods are normally skipped, since they call the real method. In a CGLIB proxy they call the
        // interceptors directly instead, so they must be woven.
        boolean isProxysBridge = (access & Opcodes.ACC_BRIDGE) != 0 && ClassOrigins.isCglib(woven.internalName());
        boolean isLeftAlone = ((access & NEVER) != 0 && !isProxysBridge)
                || outline.isIntrinsic
                || name.equals("<clinit>")
                || MethodTable.isGeneratedName(name)
                || (woven.isJdk() && kind != MemberKind.CONSTRUCTORS && (access & Opcodes.ACC_PUBLIC) == 0)
                || (woven.internalName().equals("java/lang/Object") && !name.equals("toString"));
        return isLeftAlone || !woven.wanted.contains(kind)
                ? next
                : new MethodWeaver(
                        next,
                        woven.site(name, descriptor, kind),
                        descriptor,
                        outline,
                        hasFrames,
                        (access & Opcodes.ACC_SYNCHRONIZED) != 0
                                && kind == MemberKind.INSTANCE_METHODS
                                && !woven.isJdk());
    }
}
