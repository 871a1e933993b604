package dev.crispy;

import static dev.crispy.Crispy.isSpied;
import static dev.crispy.Crispy.spyInto;
import static dev.crispy.Crispy.spyIntoInstances;
import static dev.crispy.testing.Outcomes.refusalOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Spy;
import dev.crispy.junit.CrispyExtension;
import dev.crispy.testing.Loaders;
import java.util.Stack;
import java.util.stream.IntStream;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(CrispyExtension.class)
class WeavingFailureTests {
    @Test
    void aClassThatCannotBeWovenIsRefusedWithTheCause() throws Exception {
        Object huge =
                subclassWithAFullMethod("java/lang/Object").getConstructor().newInstance();

        assertThatThrownBy(() -> spyInto(huge))
                .isInstanceOf(CrispyException.class)
                .hasMessageStartingWith("Cannot weave Huge: MethodTooLargeException")
                .hasCauseInstanceOf(IndexOutOfBoundsException.class);
        assertThat(isSpied(huge)).isFalse();
    }

    @Test
    void aSubtypeThatLoadsLaterAndCannotBeWovenSpoilsTheAnswers() throws Exception {
        Spy<?> spy = spyIntoInstances(Stack.class);

        subclassWithAFullMethod("java/util/Stack");

        assertThat(refusalOf(() -> spy.received("push"))).startsWith("Cannot weave Huge: MethodTooLargeException");
    }

    private static Class<?> subclassWithAFullMethod(String parent) {
        ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
        writer.visit(Opcodes.V17, Opcodes.ACC_PUBLIC, "Huge", null, parent, null);
        MethodVisitor constructor = writer.visitMethod(Opcodes.ACC_PUBLIC, "<init>", "()V", null, null);
        constructor.visitVarInsn(Opcodes.ALOAD, 0);
        constructor.visitMethodInsn(Opcodes.INVOKESPECIAL, parent, "<init>", "()V", false);
        constructor.visitInsn(Opcodes.RETURN);
        constructor.visitMaxs(0, 0);
        MethodVisitor full = writer.visitMethod(Opcodes.ACC_PUBLIC, "run", "()V", null, null);
        IntStream.range(0, 65_530).forEach(i -> full.visitInsn(Opcodes.NOP));
        full.visitInsn(Opcodes.RETURN);
        full.visitMaxs(0, 0);
        return new Loaders().define("Huge", writer.toByteArray());
    }
}
