package dev.crispy.internal.jvm.bytecode;

import static net.bytebuddy.jar.asm.Opcodes.*;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import net.bytebuddy.jar.asm.Handle;
import net.bytebuddy.jar.asm.Label;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Type;
import org.jspecify.annotations.Nullable;

/**
 * Simulates the operand stack of one method to find out what it does with {@code this}, and records that in a
 * {@link ThisUses}.
 */
final class ThisTracker extends MethodVisitor {
    /** What a slot of the stack holds. */
    private enum Slot {
        THIS,
        OUTER_THIS,
        OTHER
    }

    private final ThisUses uses;
    private final String method;
    private final boolean isBridge;
    private final boolean hasThis;
    private final Map<Label, List<Slot>> atLabels = new HashMap<>();
    private List<Slot> stack = new ArrayList<>();
    /** A suspend function keeps {@code this} in a field of its continuation, and takes it back into a variable. */
    private final Set<String> spilled = new HashSet<>();

    private final Set<Integer> restored = new HashSet<>();
    private boolean isThisRestored;
    private boolean isReachable = true;
    private int line;

    ThisTracker(ThisUses uses, String method, boolean isBridge, boolean hasThis) {
        super(ASM9);
        this.uses = uses;
        this.method = method;
        this.isBridge = isBridge;
        this.hasThis = hasThis;
    }

    @Override
    public void visitLineNumber(int number, Label start) {
        line = number;
    }

    @Override
    public void visitTryCatchBlock(Label start, Label end, Label handler, @Nullable String type) {
        atLabels.put(handler, List.of(Slot.OTHER));
    }

    @Override
    public void visitLabel(Label label) {
        if (isReachable) {
            flowTo(label);
        }
        stack = new ArrayList<>(atLabels.getOrDefault(label, List.of()));
        isReachable = true;
    }

    @Override
    public void visitJumpInsn(int opcode, Label label) {
        consume(opcode == GOTO || opcode == JSR ? 0 : opcode >= IF_ICMPEQ && opcode <= IF_ACMPNE ? 2 : 1);
        flowTo(label);
        isReachable = opcode != GOTO;
    }

    @Override
    public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... labels) {
        visitLookupSwitchInsn(otherwise, new int[0], labels);
    }

    @Override
    public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] labels) {
        consume(1);
        flowTo(otherwise);
        Arrays.stream(labels).forEach(this::flowTo);
        isReachable = false;
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
        int size = opcode == LLOAD || opcode == DLOAD || opcode == LSTORE || opcode == DSTORE ? 2 : 1;
        if (opcode == ALOAD && ((variable == 0 && hasThis) || restored.contains(variable))) {
            stack.add(Slot.THIS);
        } else {
            if (opcode == ASTORE && isThisRestored) {
                restored.add(variable);
            } else if (opcode > ALOAD) {
                restored.remove(variable);
            }
            isThisRestored = false;
            change(opcode <= ALOAD ? size : -size);
        }
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
        change(opcode == NEWARRAY ? 0 : 1);
    }

    @Override
    public void visitLdcInsn(Object value) {
        change(value instanceof Long || value instanceof Double ? 2 : 1);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        if (opcode == INSTANCEOF) {
            pop();
        }
        change(opcode == NEW || opcode == INSTANCEOF ? 1 : 0);
    }

    @Override
    public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
        change(1 - dimensions);
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        int size = Type.getType(descriptor).getSize();
        if (opcode == PUTFIELD && name.startsWith("L$")) {
            if (!stack.isEmpty() && stack.get(stack.size() - 1) == Slot.THIS) {
                spilled.add(name);
            } else {
                spilled.remove(name);
            }
        }
        isThisRestored = opcode == GETFIELD && spilled.contains(name);
        consume(opcode == PUTFIELD || opcode == PUTSTATIC ? size : 0);
        Slot receiver = opcode == GETFIELD || opcode == PUTFIELD ? pop() : null;
        if (receiver != null && receiver != Slot.THIS) {
            uses.membersOfOthers.add(owner + "." + name);
        }
        if (opcode == GETFIELD && receiver != Slot.OTHER && name.startsWith("this$")) {
            stack.add(Slot.OUTER_THIS);
        } else {
            change(opcode == GETFIELD || opcode == GETSTATIC ? size : 0);
        }
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        int sizes = Type.getArgumentsAndReturnSizes(descriptor);
        consume((sizes >> 2) - 1);
        if (opcode != INVOKESTATIC) {
            Slot receiver = pop();
            (receiver == Slot.OTHER ? uses.callsOnOthers : uses.callsOnThis).add(new ThisUses.Site(method, line, name));
            noteReceiver(receiver, owner, name);
            if (!isBridge && !(opcode == INVOKESPECIAL && name.equals(method))) {
                noteSelfCall(receiver, name + descriptor);
            }
        }
        change(sizes & 3);
    }

    /**
     * Handles lambdas and method references. A lambda's body is code of this class, which is analysed too. But
     * {@code this::name} hands out a way to call the object, so it counts as exposing {@code this}.
     */
    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... constants) {
        int sizes = Type.getArgumentsAndReturnSizes(descriptor);
        int captured = (sizes >> 2) - 1;
        if (constants.length > 1 && constants[1] instanceof Handle code && code.getTag() != H_INVOKESTATIC) {
            consume(captured - 1);
            Slot receiver = captured == 0 ? Slot.OTHER : pop();
            noteReceiver(receiver, code.getOwner(), code.getName());
            noteSelfCall(receiver, code.getName() + code.getDesc());
            if (receiver == Slot.THIS) {
                uses.capture(method, !code.getName().startsWith("lambda$"));
            }
        } else {
            consume(captured);
        }
        change(sizes & 3);
    }

    @Override
    public void visitInsn(int opcode) {
        if (opcode >= DUP && opcode <= DUP2_X2) {
            int copied = (opcode - DUP) / 3 + 1;
            int below = Math.max(0, stack.size() - copied);
            stack.addAll(Math.max(0, below - (opcode - DUP) % 3), new ArrayList<>(stack.subList(below, stack.size())));
        } else if (opcode == SWAP) {
            stack.addAll(List.of(pop(), pop()));
        } else if (opcode == POP || opcode == ARETURN) {
            if (pop() == Slot.THIS && opcode == ARETURN) {
                uses.returningThis.add(method);
            }
        } else {
            change(growthOf(opcode));
        }
        isReachable = opcode != ATHROW && (opcode < IRETURN || opcode > RETURN);
    }

    private static int growthOf(int opcode) {
        return switch (opcode) {
            case LCONST_0, LCONST_1, DCONST_0, DCONST_1 -> 2;
            case I2L, I2D, F2L, F2D -> 1;
            case NOP, LALOAD, DALOAD, INEG, LNEG, FNEG, DNEG, I2F, L2D, F2I, D2L, I2B, I2C, I2S, ARRAYLENGTH, RETURN ->
                0;
            case POP2, LADD, DADD, LSUB, DSUB, LMUL, DMUL, LDIV, DDIV, LREM, DREM, LAND, LOR, LXOR, LRETURN, DRETURN ->
                -2;
            case IASTORE, FASTORE, AASTORE, BASTORE, CASTORE, SASTORE, LCMP, DCMPL, DCMPG -> -3;
            case LASTORE, DASTORE -> -4;
            default -> opcode <= FCONST_2 ? 1 : -1;
        };
    }

    private void noteReceiver(Slot receiver, String owner, String name) {
        if (receiver != Slot.OTHER) {
            uses.calledOnThis.add(name);
        }
        if (receiver != Slot.THIS) {
            uses.membersOfOthers.add(owner + "." + name);
        }
    }

    private void noteSelfCall(Slot receiver, String callee) {
        if (receiver != Slot.OTHER) {
            (receiver == Slot.THIS ? uses.writtenOnThis : uses.writtenOnOuter).add(callee);
        }
    }

    /** Where two paths meet, a slot is {@code this} only if it is on both. */
    private void flowTo(Label label) {
        List<Slot> other = atLabels.get(label);
        List<Slot> merged = new ArrayList<>(stack);
        for (int i = 0; other != null && i < Math.min(other.size(), merged.size()); i++) {
            if (other.get(i) != merged.get(i)) {
                uses.expose(method);
                merged.set(i, Slot.OTHER);
            }
        }
        atLabels.put(label, merged);
    }

    private void change(int growth) {
        consume(-growth);
        stack.addAll(Collections.nCopies(Math.max(0, growth), Slot.OTHER));
    }

    private void consume(int slots) {
        for (int i = 0; i < slots; i++) {
            if (pop() == Slot.THIS) {
                uses.expose(method);
            }
        }
    }

    private Slot pop() {
        return stack.isEmpty() ? Slot.OTHER : stack.remove(stack.size() - 1);
    }
}
