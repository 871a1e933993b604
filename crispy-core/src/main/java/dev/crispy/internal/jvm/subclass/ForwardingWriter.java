package dev.crispy.internal.jvm.subclass;

import static net.bytebuddy.jar.asm.Opcodes.*;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.bytecode.Boxing;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.type.Annotations;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import net.bytebuddy.jar.asm.AnnotationVisitor;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.MethodVisitor;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.jar.asm.TypePath;
import net.bytebuddy.jar.asm.TypeReference;
import org.jspecify.annotations.Nullable;

/** Writes a {@link ForwardingClass}. It does without ByteBuddy's type model, which would take ten times as long. */
final class ForwardingWriter {
    static final String HANDLER = "crispy$handler";
    static final String METHODS = "crispy$methods";

    private static final String HANDLER_TYPE = "Ljava/lang/reflect/InvocationHandler;";
    private static final String METHODS_TYPE = "[Ljava/lang/reflect/Method;";

    /** Caches the class files of supertypes, which many types have in common, as Spring Data repositories do. */
    private static final ClassValue<Optional<byte[]>> ANCESTORS = new ClassValue<>() {
        @Override
        protected Optional<byte[]> computeValue(Class<?> type) {
            return Optional.ofNullable(ClassFiles.of(type));
        }
    };

    private final ClassWriter writer = new ClassWriter(ClassWriter.COMPUTE_MAXS);
    private final Map<String, Method> unwritten = new LinkedHashMap<>();
    private final Map<Method, Integer> positions = new HashMap<>();
    private final String name;
    private final Class<?> parent;
    private final @Nullable Class<?> model;

    ForwardingWriter(String name, Class<?> parent, @Nullable Class<?> model) {
        this.name = name;
        this.parent = parent;
        this.model = model;
    }

    byte[] write(List<Class<?>> interfaces, List<Method> methods) {
        for (Method method : methods) {
            unwritten.put(ClassFiles.keyOf(method), method);
            positions.put(method, positions.size());
        }
        if (model == null || !imitate(model, interfaces)) {
            writeHeader(null, List.of(), interfaces);
        }
        for (Class<?> above : model == null ? List.<Class<?>>of() : Types.hierarchy(model)) {
            if (above != model && !ClassOrigins.isJdk(above) && above.getDeclaredMethods().length > 0) {
                imitate(above, interfaces);
            }
        }
        for (Method method : unwritten.values()) {
            writeBody(declare(method, null), method);
        }
        writer.visitField(ACC_PRIVATE | ACC_SYNTHETIC | ACC_TRANSIENT, HANDLER, HANDLER_TYPE, null, null);
        writer.visitField(ACC_PRIVATE | ACC_SYNTHETIC | ACC_STATIC, METHODS, METHODS_TYPE, null, null);
        return writer.toByteArray();
    }

    /** Copies the type's annotations and signatures to the generated class. Returns false if it has no class file. */
    private boolean imitate(Class<?> source, List<Class<?>> interfaces) {
        byte[] original =
                source == model ? ClassFiles.of(source) : ANCESTORS.get(source).orElse(null);
        if (original != null) {
            ClassFiles.reader(original).accept(new Imitation(source, interfaces), ClassReader.SKIP_CODE);
        }
        return original != null;
    }

    private void writeHeader(@Nullable String genericInterfaces, List<String> repeated, List<Class<?>> added) {
        String parentName = ClassFiles.internalName(parent);
        List<String> interfaces = new ArrayList<>(repeated);
        StringBuilder generic =
                new StringBuilder("L").append(parentName).append(';').append(genericInterfaces);
        for (Class<?> each : added) {
            interfaces.add(ClassFiles.internalName(each));
            generic.append(each.descriptorString());
        }
        writer.visit(
                V17,
                ACC_PUBLIC | ACC_SUPER,
                name,
                genericInterfaces == null ? null : generic.toString(),
                parentName,
                interfaces.toArray(new String[0]));
    }

    private MethodVisitor declare(Method method, @Nullable String generic) {
        Class<?>[] thrown = method.getExceptionTypes();
        String[] thrownNames = new String[thrown.length];
        for (int i = 0; i < thrown.length; i++) {
            thrownNames[i] = ClassFiles.internalName(thrown[i]);
        }
        int access = method.getModifiers() & (ACC_PUBLIC | ACC_PROTECTED | ACC_VARARGS | ACC_BRIDGE | ACC_SYNTHETIC);
        return writer.visitMethod(access, method.getName(), Type.getMethodDescriptor(method), generic, thrownNames);
    }

    /** {@code return (R) handler.invoke(this, methods[n], new Object[] {a, b});} */
    private void writeBody(MethodVisitor code, Method method) {
        code.visitCode();
        code.visitVarInsn(ALOAD, 0);
        code.visitFieldInsn(GETFIELD, name, HANDLER, HANDLER_TYPE);
        code.visitVarInsn(ALOAD, 0);
        code.visitFieldInsn(GETSTATIC, name, METHODS, METHODS_TYPE);
        code.visitLdcInsn(positions.get(method));
        code.visitInsn(AALOAD);
        Boxing.loadArguments(code, Type.getArgumentTypes(method), 1);
        code.visitMethodInsn(
                INVOKEINTERFACE,
                "java/lang/reflect/InvocationHandler",
                "invoke",
                "(Ljava/lang/Object;Ljava/lang/reflect/Method;[Ljava/lang/Object;)Ljava/lang/Object;",
                true);
        Boxing.unbox(code, Type.getReturnType(method));
        code.visitInsn(Type.getReturnType(method).getOpcode(IRETURN));
        code.visitMaxs(0, 0);
    }

    /** Copies what reflection shows of a class and its methods: interfaces, generic types, annotations, parameter names. */
    private final class Imitation extends ClassVisitor {
        private final Class<?> source;
        private final List<Class<?>> added;

        Imitation(Class<?> source, List<Class<?>> added) {
            super(ASM9);
            this.source = source;
            this.added = added;
        }

        @Override
        public void visit(
                int version, int access, String own, @Nullable String generic, String above, String[] interfaces) {
            if (source == model && source.isInterface()) {
                writeHeader(null, List.of(), added);
            } else if (source == model) {
                boolean isCopied = generic != null && !generic.startsWith("<");
                writeHeader(generic != null && isCopied ? afterFirstType(generic) : null, List.of(interfaces), added);
            }
        }

        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            // With several interfaces, none of them gives the class its annotations.
            return source == model && (source == parent || added.size() == 1)
                    ? writer.visitAnnotation(descriptor, visible)
                    : null;
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int access,
                String methodName,
                String descriptor,
                @Nullable String generic,
                String @Nullable [] thrown) {
            Method method = unwritten.get(methodName.concat(descriptor));
            if (method == null || method.getDeclaringClass() != source) {
                return null;
            }
            unwritten.remove(methodName.concat(descriptor));
            // The type variables of a superclass mean nothing in the generated class.
            boolean isOfGenericType = source.getTypeParameters().length > 0;
            MethodVisitor code = declare(method, isOfGenericType ? null : generic);
            Set<String> leftOut = isOfGenericType ? constraintsOn(method) : Set.of();
            return new MethodVisitor(api, code) {
                @Override
                public @Nullable AnnotationVisitor visitAnnotation(String annotation, boolean visible) {
                    if (cascades(annotation) || leftOut.contains(annotation)) {
                        return null;
                    }
                    return super.visitAnnotation(annotation, visible);
                }

                @Override
                public @Nullable AnnotationVisitor visitParameterAnnotation(
                        int index, String annotation, boolean visible) {
                    return leftOut.contains(annotation)
                            ? null
                            : super.visitParameterAnnotation(index, annotation, visible);
                }

                @Override
                public @Nullable AnnotationVisitor visitTypeAnnotation(
                        int where, @Nullable TypePath path, String annotation, boolean visible) {
                    boolean isOfResult = new TypeReference(where).getSort() == TypeReference.METHOD_RETURN;
                    if ((isOfResult && cascades(annotation)) || leftOut.contains(annotation)) {
                        return null;
                    }
                    return super.visitTypeAnnotation(where, path, annotation, visible);
                }

                @Override
                public void visitEnd() {
                    writeBody(code, method);
                }
            };
        }
    }

    /**
     * The descriptors of the method's validation annotations. Bean Validation inherits them by itself, and rejects an
     * override that repeats them without the generic types that they were written on.
     */
    private static Set<String> constraintsOn(Method method) {
        try {
            return Annotations.on(method).stream()
                    .filter(Annotations::isOfValidation)
                    .map(Class::descriptorString)
                    .collect(Collectors.toSet());
        } catch (TypeNotPresentException | LinkageError cannotBeValidated) {
            return Set.of();
        }
    }

    /** Bean Validation inherits these annotations of a result by itself, and forbids an override to repeat them. */
    private static boolean cascades(String annotation) {
        return annotation.endsWith("/validation/Valid;") || annotation.contains("/validation/groups/ConvertGroup");
    }

    private static String afterFirstType(String signature) {
        int end = 0;
        for (int depth = 0; depth > 0 || signature.charAt(end) != ';'; end++) {
            depth += signature.charAt(end) == '<' ? 1 : signature.charAt(end) == '>' ? -1 : 0;
        }
        return signature.substring(end + 1);
    }
}
