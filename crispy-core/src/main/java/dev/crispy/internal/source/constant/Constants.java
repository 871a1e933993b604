package dev.crispy.internal.source.constant;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.world.Ownership;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** Finds the field that a user named, and refuses what cannot be replaced for every reader. */
public final class Constants {
    private static final ClassValue<Map<String, Boolean>> IS_INLINED = new ClassValue<>() {
        @Override
        protected Map<String, Boolean> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private Constants() {}

    public static void stub(String qualifiedName, @Nullable Object value) {
        int dot = qualifiedName.lastIndexOf('.');
        Class<?> owner = dot < 0 ? null : load(qualifiedName.substring(0, dot));
        if (owner == null) {
            throw new CrispyException(
                    "Cannot stub " + ValueText.label(qualifiedName)
                            + ": it does not start with the name of a class. Write the package too, as in \"com.acme.Limits.TIMEOUT\".");
        }
        stub(owner, qualifiedName.substring(dot + 1), value);
    }

    public static void stub(Class<?> owner, String name, @Nullable Object value) {
        String label = Types.nameOf(owner) + "." + ValueText.label(name);
        Field field = Types.field(owner, name);
        String obstacle = field == null ? noSuchField(owner, name) : obstacle(field, value);
        if (field == null || obstacle != null) {
            throw new CrispyException("Cannot stub " + label + ": " + obstacle);
        }
        Types.initialize(field.getDeclaringClass());
        FieldReplacement.make(field, label, Widening.convert(value, field.getType()), Ownership.ofStub());
    }

    private static @Nullable String obstacle(Field field, @Nullable Object value) {
        String type = ValueText.nameOf(field.getType());
        if (!Modifier.isStatic(field.getModifiers())) {
            return "it is not static. Stub a method of the object that has it.";
        }
        if (field.isEnumConstant()) {
            return "an enum constant cannot be replaced. Use spyInto on it.";
        }
        if (field.getDeclaringClass() == System.class) {
            return "the JVM manages that field. Use System.setIn, setOut or setErr.";
        }
        if (Modifier.isFinal(field.getModifiers())
                && IS_INLINED
                        .get(field.getDeclaringClass())
                        .computeIfAbsent(field.getName(), unused -> FinalField.isInlined(field))) {
            return "it is a compile-time constant, which javac has copied into its readers. Compute it instead: static final "
                    + type + " " + field.getName() + " = "
                    + Widening.boxed(field.getType()).getSimpleName() + ".valueOf(" + literal(field) + ");";
        }
        return Widening.fits(value, field.getType())
                ? null
                : "it is of type " + type + ", not "
                        + (value == null ? "null" : ValueText.of(value) + " (" + Types.nameOf(value.getClass()) + ")")
                        + ". Give a value of that type.";
    }

    private static String literal(Field field) {
        Class<?> type = field.getType();
        String cast = type == byte.class || type == short.class ? "(" + type + ") " : "";
        return cast
                + ValueText.of(StaticFields.read(field))
                + (type == long.class ? "L" : type == float.class ? "f" : "");
    }

    private static String noSuchField(Class<?> owner, String name) {
        List<String> names = Types.hierarchy(owner).stream()
                .flatMap(type -> Arrays.stream(type.getDeclaredFields()))
                .filter(field -> Modifier.isStatic(field.getModifiers()))
                .map(Field::getName)
                .toList();
        return "there is no such field. "
                + Names.nearest(name, names)
                        .map(near -> "Did you mean " + near + "?")
                        .orElse("Name one of its static fields.");
    }

    /** Tries each dot from the right as the start of a nested class. */
    private static @Nullable Class<?> load(String dottedName) {
        ClassLoader context = Thread.currentThread().getContextClassLoader();
        try {
            return Class.forName(dottedName, false, context == null ? Constants.class.getClassLoader() : context);
        } catch (ClassNotFoundException e) {
            int dot = dottedName.lastIndexOf('.');
            return dot < 0 ? null : load(dottedName.substring(0, dot) + "$" + dottedName.substring(dot + 1));
        }
    }
}
