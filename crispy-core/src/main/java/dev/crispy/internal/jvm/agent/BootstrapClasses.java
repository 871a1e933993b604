package dev.crispy.internal.jvm.agent;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.commons.ClassRemapper;
import net.bytebuddy.jar.asm.commons.Remapper;

/**
 * Copies a class into {@code java.lang}, where rewritten code of any loader and module can see it. Appending a jar to
 * the boot class path would do too, but makes the JVM print a warning and stop sharing classes.
 */
public final class BootstrapClasses {
    /** The start of each copy's name. It is unique, because several class loaders may each have loaded Crispy. */
    static final String PREFIX =
            "java/lang/CrispyBridge".concat(Integer.toHexString(System.identityHashCode(BootstrapClasses.class)));

    private BootstrapClasses() {}

    /** The internal name of the copy that serves a purpose. */
    public static String nameFor(String purpose) {
        return PREFIX.concat(purpose);
    }

    /** Defines a copy of the template under the given name. The template may use only JDK types. */
    public static Class<?> define(Class<?> template, String name) throws ReflectiveOperationException {
        return PrivateAccess.to(Object.class)
                .defineClass(copyOf(template, Map.of(ClassFiles.internalName(template), name)));
    }

    @SuppressWarnings("deprecation") // The constructor that replaces it is missing from ByteBuddy 1.17.
    public static byte[] copyOf(Class<?> template, Map<String, String> newNames) {
        ClassWriter writer = new ClassWriter(0);
        Remapper renaming = new Remapper() {
            @Override
            public String map(String name) {
                return newNames.getOrDefault(name, name);
            }
        };
        ClassFiles.reader(ClassFiles.own(template)).accept(new ClassRemapper(writer, renaming), 0);
        return writer.toByteArray();
    }

    public static CrispyException refusal(Throwable cause) {
        return new CrispyException(
                "Cannot spy in place: this JVM did not let Crispy define its bridge class in java.lang. Use a HotSpot JDK 17 or later.",
                cause);
    }
}
