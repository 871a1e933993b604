package dev.crispy.internal.jvm.bytecode;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Shape;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** The fields that a class's {@code equals} reads, by itself or through the class's other methods. */
public final class EqualsFields {
    private static final String EQUALS = "equals(Ljava/lang/Object;)Z";

    /**
     * The fields that each class's {@code equals} reads. Empty if its bytecode does not show them, as in a record or
     * with reflection.
     */
    private static final ClassValue<Set<String>> READ = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            return new EqualsFields(type).reachedFrom(EQUALS);
        }
    };

    private final Set<String> owners = new HashSet<>();
    private final Map<String, Set<String>> fields = new HashMap<>();
    private final Map<String, Set<String>> calls = new HashMap<>();

    private EqualsFields(Class<?> type) {
        List<Class<?>> classes = Stream.<Class<?>>iterate(type, each -> !ClassOrigins.isJdk(each), Class::getSuperclass)
                .toList();
        classes.forEach(each -> owners.add(ClassFiles.internalName(each)));
        classes.stream().map(ClassFiles::of).filter(Objects::nonNull).forEach(this::read);
    }

    public static boolean mayRead(Class<?> type, String field) {
        return !Shape.lacksEquals(type)
                && (READ.get(type).isEmpty() || READ.get(type).contains(field));
    }

    private Set<String> reachedFrom(String method) {
        Set<String> read = new HashSet<>();
        Set<String> seen = new HashSet<>();
        Deque<String> pending = new ArrayDeque<>(List.of(method));
        while (!pending.isEmpty()) {
            String next = pending.remove();
            if (seen.add(next)) {
                read.addAll(fields.getOrDefault(next, Set.of()));
                pending.addAll(calls.getOrDefault(next, Set.of()));
            }
        }
        return read;
    }

    private void read(byte[] classFile) {
        ClassVisitor methods = new ClassVisitor(OpenedClassReader.ASM_API) {
            @Override
            public MethodVisitor visitMethod(
                    int access,
                    String method,
                    String type,
                    @Nullable String signature,
                    String @Nullable [] exceptions) {
                return new MethodVisitor(OpenedClassReader.ASM_API) {
                    @Override
                    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
                        if (opcode == Opcodes.GETFIELD && owners.contains(owner)) {
                            fields.computeIfAbsent(method + type, unused -> new HashSet<>())
                                    .add(name);
                        }
                    }

                    @Override
                    public void visitMethodInsn(
                            int opcode, String owner, String name, String descriptor, boolean isInterface) {
                        if (owners.contains(owner) || isInterface) {
                            calls.computeIfAbsent(method + type, unused -> new HashSet<>())
                                    .add(name + descriptor);
                        }
                    }
                };
            }
        };
        ClassFiles.reader(classFile).accept(methods, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
    }
}
