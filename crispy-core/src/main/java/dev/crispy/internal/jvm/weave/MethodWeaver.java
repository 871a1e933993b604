package dev.crispy.internal.jvm.weave;

import static net.bytebuddy.jar.asm.Opcodes.*;

import dev.crispy.internal.jvm.bytecode.Boxing;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Type;

/**
 * Puts entry and exit advice around a method's own code:
 *
 * <pre>{@code
 * Object call = null;
 * if (link.watches(this, SITE)) {
 *     call = link.enter(this, SITE, new Object[] {a, b});
 *     if (link.isAnswered(call)) return (R) link.answer(call);
 * }
 * try { ...the body, with Bridge.returned(result, call) before each return... }
 * catch (Throwable t) { Bridge.threw(t, call); throw t; }
 * }</pre>
 *
 * <p>{@code call} takes the slot after the method's own variables, so that those keep their numbers. A constructor is
 * never answered and has no catch, because the JVM allows none around its {@code super} call.
 */
final class MethodWeaver extends MethodVisitor {
    private static final String OBJECT = "Ljava/lang/Object;";

    private final WovenMethod site;
    private final Type[] parameters;
    private final Type result;
    private final int call;
    private final int firstLine;
    private final boolean hasFrames;
    private final boolean unlocks;
    private final boolean isConstructor;
    private final Label body = new Label();
    private int uninitializedObjects;

    MethodWeaver(
            MethodVisitor next,
            WovenMethod site,
            String descriptor,
            ClassWeaver.Outline outline,
            boolean hasFrames,
            boolean unlocks) {
        super(ASM9, next);
        this.unlocks = unlocks;
        this.site = site;
        this.parameters = Type.getArgumentTypes(descriptor);
        this.result = Type.getReturnType(descriptor);
        this.call = outline.maxLocals;
        this.firstLine = outline.firstLine;
        this.hasFrames = hasFrames;
        this.isConstructor = site.kind() == MemberKind.CONSTRUCTORS;
    }

    @Override
    public void visitCode() {
        mv.visitCode();
        Label start = new Label();
        mv.visitLabel(start);
        if (firstLine > 0) {
            mv.visitLineNumber(firstLine, start);
        }
        mv.visitInsn(ACONST_NULL);
        mv.visitVarInsn(ASTORE, call);
        loadLinkSelfAndSite();
        callLink("watches", "(" + OBJECT + "I)Z");
        mv.visitJumpInsn(IFEQ, body);
        loadLinkSelfAndSite();
        Boxing.loadArguments(mv, parameters, site.kind() == MemberKind.STATIC_METHODS ? 0 : 1);
        callLink("enter", "(" + OBJECT + "I[" + OBJECT + ")" + OBJECT);
        mv.visitVarInsn(ASTORE, call);
        if (!isConstructor) {
            returnIfAnswered();
        }
        mv.visitLabel(body);
        frame(initialVariables());
        // The body may start with a frame of its own, and two cannot share an offset.
        mv.visitInsn(NOP);
    }

    @Override
    public void visitFrame(int type, int variableCount, Object[] variables, int stackSize, Object[] stack) {
        frame(Arrays.asList(variables).subList(0, variableCount), Arrays.copyOf(stack, stackSize));
    }

    @Override
    public void visitInsn(int opcode) {
        if (opcode >= IRETURN && opcode <= RETURN) {
            mv.visitInsn(opcode == RETURN ? ACONST_NULL : result.getSize() == 2 ? DUP2 : DUP);
            tell("returned", opcode == RETURN || opcode == ARETURN ? OBJECT : result.getDescriptor());
        }
        mv.visitInsn(opcode);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        uninitializedObjects += opcode == NEW ? 1 : 0;
        mv.visitTypeInsn(opcode, type);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        boolean isChaining = isConstructor && name.equals("<init>") && uninitializedObjects == 0;
        uninitializedObjects -= name.equals("<init>") && !isChaining ? 1 : 0;
        if (isChaining) {
            mv.visitLdcInsn(owner);
            tell("chaining", "Ljava/lang/String;");
        }
        mv.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        if (isChaining) {
            mv.visitVarInsn(ALOAD, 0);
            tell("initialized", OBJECT);
        }
    }

    @Override
    public void visitMaxs(int stack, int variables) {
        if (!isConstructor) {
            Label handler = new Label();
            // Declared last, so that the body's own handlers come first.
            mv.visitTryCatchBlock(body, handler, handler, null);
            mv.visitLabel(handler);
            frame(List.of(), "java/lang/Throwable");
            Label reported = new Label();
            Label overflow = new Label();
            mv.visitTryCatchBlock(handler, reported, overflow, null);
            mv.visitInsn(DUP);
            tell("threw", "Ljava/lang/Throwable;");
            mv.visitLabel(reported);
            mv.visitInsn(ATHROW);
            mv.visitLabel(overflow);
            leaveUnreported();
        }
        mv.visitMaxs(Math.max(stack + 3, 8), call + 1);
    }

    /** {@code if (call != null) Bridge.unreported[0] = call; throw overflow;} */
    private void leaveUnreported() {
        Label done = new Label();
        frame(List.of(), "java/lang/Throwable");
        mv.visitVarInsn(ALOAD, call);
        mv.visitJumpInsn(IFNULL, done);
        mv.visitFieldInsn(GETSTATIC, Weaver.BRIDGE, "unreported", "[" + OBJECT);
        mv.visitInsn(ICONST_0);
        mv.visitVarInsn(ALOAD, call);
        mv.visitInsn(AASTORE);
        mv.visitLabel(done);
        frame(List.of(), "java/lang/Throwable");
        mv.visitInsn(ATHROW);
    }

    private void returnIfAnswered() {
        askLink("isAnswered", "Z");
        mv.visitJumpInsn(IFEQ, body);
        if (unlocks) {
            answerWithoutTheLock();
        } else {
            askLink("answer", OBJECT);
        }
        Boxing.unbox(mv, result);
        mv.visitInsn(result.getOpcode(IRETURN));
    }

    /**
     * Releases the monitor of a synchronized method while a stub answers. The JVM acquires it before the first
     * instruction, and a retransformation may not remove the modifier. HotSpot allows the release but then no longer
     * compiles the method, so the JDK's own methods keep their monitors.
     */
    private void answerWithoutTheLock() {
        Label start = new Label();
        Label end = new Label();
        Label threw = new Label();
        Label answered = new Label();
        mv.visitTryCatchBlock(start, end, threw, null);
        onThis(MONITOREXIT);
        mv.visitLabel(start);
        askLink("answer", OBJECT);
        mv.visitLabel(end);
        mv.visitJumpInsn(GOTO, answered);
        mv.visitLabel(threw);
        frame(initialVariables(), "java/lang/Throwable");
        onThis(MONITORENTER);
        mv.visitInsn(ATHROW);
        mv.visitLabel(answered);
        frame(initialVariables(), "java/lang/Object");
        onThis(MONITORENTER);
    }

    private void onThis(int opcode) {
        mv.visitVarInsn(ALOAD, 0);
        mv.visitInsn(opcode);
    }

    private void loadLinkSelfAndSite() {
        loadLink();
        if (site.kind() == MemberKind.INSTANCE_METHODS) {
            mv.visitVarInsn(ALOAD, 0);
        } else {
            mv.visitInsn(ACONST_NULL);
        }
        mv.visitLdcInsn(site.id);
    }

    private void loadLink() {
        mv.visitFieldInsn(
                GETSTATIC,
                Weaver.BRIDGE,
                "link",
                Type.getObjectType(Weaver.BRIDGE).getDescriptor());
    }

    private void askLink(String question, String answerType) {
        loadLink();
        mv.visitVarInsn(ALOAD, call);
        callLink(question, "(" + OBJECT + ")" + answerType);
    }

    private void callLink(String method, String descriptor) {
        mv.visitMethodInsn(INVOKEVIRTUAL, Weaver.BRIDGE, method, descriptor, false);
    }

    /** Writes a call that passes the value on top of the stack to a static method of the bridge. */
    private void tell(String event, String valueType) {
        mv.visitVarInsn(ALOAD, call);
        mv.visitMethodInsn(INVOKESTATIC, Weaver.BRIDGE, event, "(" + valueType + OBJECT + ")V", false);
    }

    private List<Object> initialVariables() {
        List<Object> variables = new ArrayList<>();
        if (site.kind() != MemberKind.STATIC_METHODS) {
            variables.add(isConstructor ? UNINITIALIZED_THIS : site.owner().internalName());
        }
        for (Type parameter : parameters) {
            variables.add(
                    switch (parameter.getSort()) {
                        case Type.OBJECT, Type.ARRAY -> parameter.getInternalName();
                        case Type.LONG -> LONG;
                        case Type.DOUBLE -> DOUBLE;
                        case Type.FLOAT -> FLOAT;
                        default -> INTEGER;
                    });
        }
        return variables;
    }

    /** Writes a stack map frame, with {@code call} added to its variables. */
    private void frame(List<Object> variables, Object... stack) {
        List<Object> all = new ArrayList<>(variables);
        int slots = 0;
        for (Object variable : variables) {
            slots += LONG.equals(variable) || DOUBLE.equals(variable) ? 2 : 1;
        }
        all.addAll(Collections.nCopies(call - slots, TOP));
        all.add("java/lang/Object");
        if (hasFrames) {
            mv.visitFrame(F_NEW, all.size(), all.toArray(), stack.length, stack);
        }
    }
}
