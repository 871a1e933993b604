package dev.crispy.internal.source.constant;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.jvm.agent.Retransformer;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.HashSet;
import java.util.Set;
import java.util.function.BiFunction;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.FieldVisitor;
import net.bytebuddy.jar.asm.Opcodes;
import org.jspecify.annotations.Nullable;

/**
 * A {@code static final} field that can be changed. The JIT compiler copies such a field's value into the code that
 * reads it, so writing the field is not enough. Its readers are rewritten, once, to ask this object. That also throws
 * their compiled code away.
 */
final class FinalField implements BiFunction<@Nullable Object, Class<?>, @Nullable Object> {
    final int id;
    final String name;
    final String descriptor;
    final Field field;
    private volatile @Nullable Object value;
    private boolean areReadersRewritten;

    /** A reader may name the field through a subclass, and an unrelated field may look the same in a class file. */
    private final ClassValue<Boolean> isNamedThrough = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> owner) {
            return field.getDeclaringClass().isAssignableFrom(owner)
                    && ReentryGuard.call(() -> field.equals(Types.field(owner, name)));
        }
    };

    FinalField(Field field, int id) {
        this.id = id;
        this.field = field;
        this.name = field.getName();
        this.descriptor = field.getType().descriptorString();
        this.value = StaticFields.read(field);
    }

    /** Whether javac has copied the value into the readers, which leaves nothing to rewrite. */
    static boolean isInlined(Field field) {
        byte[] bytes = ClassFiles.of(field.getDeclaringClass());
        Set<String> inlined = new HashSet<>();
        ClassVisitor fields = new ClassVisitor(Opcodes.ASM9) {
            @Override
            public @Nullable FieldVisitor visitField(
                    int access, String name, String descriptor, @Nullable String generic, @Nullable Object constant) {
                if (constant != null) {
                    inlined.add(name);
                }
                return null;
            }
        };
        if (bytes != null) {
            ClassFiles.reader(bytes).accept(fields, ClassReader.SKIP_CODE);
        }
        return inlined.contains(field.getName());
    }

    void set(@Nullable Object next) {
        if (isRewritable() && !areReadersRewritten) {
            Retransformer.retransform(FieldReaders.of(field));
            areReadersRewritten = true;
        }
        StaticFields.write(field, next);
        value = next;
        if (!isRewritable()) {
            Retransformer.retransform(FieldReaders.of(field));
        }
    }

    /** What a reader gets in place of the value that it found. */
    @Override
    public @Nullable Object apply(@Nullable Object found, Class<?> owner) {
        return owner == field.getDeclaringClass() || isNamedThrough.get(owner) ? value : found;
    }

    boolean mayBeReadBy(@Nullable ClassLoader loader, byte[] bytes) {
        return isRewritable()
                && FieldReaders.canSee(loader, field)
                && ClassFiles.mentions(bytes, name)
                && ClassFiles.mentions(bytes, descriptor);
    }

    /**
     * False if the field is visible to classes that cannot access its type. A rewritten reader casts to that type, so
     * such readers are left as they are and recompiled after each change instead.
     */
    private boolean isRewritable() {
        int visible = Modifier.PUBLIC | Modifier.PROTECTED;
        return (field.getType().getModifiers() & visible) != 0 || (field.getModifiers() & visible) == 0;
    }
}
