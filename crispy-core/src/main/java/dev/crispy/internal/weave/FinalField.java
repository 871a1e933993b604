package dev.crispy.internal.weave;

import dev.crispy.internal.concurrent.CopyOnWriteArray;
import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.type.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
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
public final class FinalField {
    private static final CopyOnWriteArray<FinalField> ALL = new CopyOnWriteArray<>(new FinalField[0]);

    final int id = ALL.all().length;
    final String name;
    final String descriptor;
    private final Field field;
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

    private FinalField(Field field) {
        this.field = field;
        this.name = field.getName();
        this.descriptor = field.getType().descriptorString();
        this.value = StaticFields.read(field);
    }

    public static synchronized FinalField of(Field field) {
        for (FinalField known : ALL.all()) {
            if (known.field.equals(field)) {
                return known;
            }
        }
        FinalField added = new FinalField(field);
        // A dry run loads what the transformer will need.
        added.mayBeReadBy(FinalField.class.getClassLoader(), ClassFiles.own(FinalField.class));
        ALL.add(added);
        return added;
    }

    /** Whether javac has copied the value into the readers, which leaves nothing to rewrite. */
    public static boolean isInlined(Field field) {
        byte[] bytes = ClassFiles.of(
                field.getDeclaringClass().getClassLoader(), ClassFiles.internalName(field.getDeclaringClass()));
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

    public void set(@Nullable Object next) {
        if (isRewritable() && !areReadersRewritten) {
            Weaver.retransform(FieldReaders.of(field));
            areReadersRewritten = true;
        }
        StaticFields.write(field, next);
        value = next;
        if (!isRewritable()) {
            Weaver.retransform(FieldReaders.of(field));
        }
    }

    static @Nullable Object read(@Nullable Object found, Class<?> owner, int id) {
        FinalField constant = ALL.all()[id];
        return owner == constant.field.getDeclaringClass() || constant.isNamedThrough.get(owner)
                ? constant.value
                : found;
    }

    static boolean anyExist() {
        return ALL.all().length > 0;
    }

    /** The fields that a class may read. */
    static List<FinalField> readBy(@Nullable ClassLoader loader, byte[] bytes) {
        List<FinalField> read = new ArrayList<>();
        for (FinalField each : ALL.all()) {
            if (each.mayBeReadBy(loader, bytes)) {
                read.add(each);
            }
        }
        return read;
    }

    private boolean mayBeReadBy(@Nullable ClassLoader loader, byte[] bytes) {
        return isRewritable()
                && FieldReaders.canSee(loader, field)
                && ClassFiles.mentions(bytes, name)
                && ClassFiles.mentions(bytes, descriptor);
    }

    /** A rewritten reader casts to the field's type. If it may not name that type, it is recompiled at each change instead. */
    private boolean isRewritable() {
        int visible = Modifier.PUBLIC | Modifier.PROTECTED;
        return (field.getType().getModifiers() & visible) != 0 || (field.getModifiers() & visible) == 0;
    }
}
