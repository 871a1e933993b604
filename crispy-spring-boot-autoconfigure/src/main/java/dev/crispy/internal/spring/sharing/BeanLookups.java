package dev.crispy.internal.spring.sharing;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.util.ClassUtils;

/** Finds the beans that a test gets from its context and hands to Mockito, as in {@code verify(context.getBean(Mailer.class))}. */
final class BeanLookups extends MethodVisitor {
    private static final Pattern TAKES_A_MOCK = Pattern.compile(
            "verify.*|when|then|mockingDetails|reset|clearInvocations|inOrder|times|never|only|at(Least|Most).*|timeout");

    private final Set<String> found;
    private final Map<Integer, List<String>> variables = new HashMap<>();
    private List<String> constants = new ArrayList<>();

    /** What the value that was produced last was looked up by. */
    private List<String> latest = List.of();

    private BeanLookups(Set<String> found) {
        super(SpringAsmInfo.ASM_VERSION);
        this.found = found;
    }

    /** Their names and class names, as the lookups give them. */
    static Set<String> in(Class<?> testClass) {
        Set<String> found = new HashSet<>();
        try (InputStream code = testClass.getResourceAsStream(ClassUtils.getClassFileName(testClass))) {
            if (code != null) {
                new ClassReader(code)
                        .accept(
                                new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                                    @Override
                                    public MethodVisitor visitMethod(
                                            int access,
                                            String name,
                                            String type,
                                            @Nullable String generic,
                                            String @Nullable [] thrown) {
                                        return new BeanLookups(found);
                                    }
                                },
                                ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return found;
    }

    @Override
    public void visitLdcInsn(Object value) {
        constants.add(value instanceof Type type ? type.getClassName() : value.toString());
    }

    @Override
    public void visitVarInsn(int opcode, int variable) {
        if (opcode == Opcodes.ASTORE) {
            variables.put(variable, latest);
            latest = List.of();
        } else if (opcode == Opcodes.ALOAD
                && !variables.getOrDefault(variable, List.of()).isEmpty()) {
            latest = variables.getOrDefault(variable, latest);
        }
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        if (owner.startsWith("org/mockito/") && TAKES_A_MOCK.matcher(name).matches()) {
            found.addAll(latest);
        }
        latest = name.equals("getBean") ? constants : List.of();
        constants = new ArrayList<>();
    }
}
