package dev.crispy.internal.source.constant;

import dev.crispy.internal.base.guard.CopyOnWriteArray;
import dev.crispy.internal.jvm.agent.BootstrapClasses;
import dev.crispy.internal.jvm.agent.ClassRewriter;
import dev.crispy.internal.jvm.agent.Retransformer;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import org.jspecify.annotations.Nullable;

/** The final fields that have ever been replaced. It tells the agent which classes may read them. */
final class FinalFields implements ClassRewriter, IntFunction<FinalField> {
    static final String BRIDGE = BootstrapClasses.nameFor("Constants");

    private static final FinalFields INSTANCE = new FinalFields();

    private final CopyOnWriteArray<FinalField> all = new CopyOnWriteArray<>(new FinalField[0]);

    private FinalFields() {}

    static synchronized FinalField of(Field field) {
        FinalField[] known = INSTANCE.all.all();
        for (FinalField each : known) {
            if (each.field.equals(field)) {
                return each;
            }
        }
        FinalField added = new FinalField(field, known.length);
        // Call it once to load its classes, which the transformer must not have to load.
        added.mayBeReadBy(FinalField.class.getClassLoader(), ClassFiles.own(FinalField.class));
        if (known.length == 0) {
            install();
        }
        INSTANCE.all.add(added);
        return added;
    }

    private static void install() {
        try {
            BootstrapClasses.define(ConstantBridge.class, BRIDGE)
                    .getField("fields")
                    .set(null, INSTANCE);
        } catch (ReflectiveOperationException | LinkageError e) {
            throw BootstrapClasses.refusal(e);
        }
        Retransformer.add(INSTANCE);
    }

    @Override
    public FinalField apply(int id) {
        return all.all()[id];
    }

    @Override
    public boolean watchesLoading(String name) {
        return true;
    }

    @Override
    public @Nullable Rewrite rewriteOf(@Nullable ClassLoader loader, String name, byte[] bytes, boolean isLoading) {
        List<FinalField> read = new ArrayList<>();
        for (FinalField each : all.all()) {
            if (each.mayBeReadBy(loader, bytes)) {
                read.add(each);
            }
        }
        return read.isEmpty() ? null : new Reads(read);
    }

    private record Reads(List<FinalField> fields) implements Rewrite {
        @Override
        public ClassVisitor before(ClassVisitor next, ClassReader source) {
            return new FieldReadWeaver(next, fields);
        }
    }
}
