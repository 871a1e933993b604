package dev.crispy.internal.weave;

import java.lang.invoke.MethodHandles;
import net.bytebuddy.jar.asm.ClassWriter;
import net.bytebuddy.jar.asm.commons.ClassRemapper;
import net.bytebuddy.jar.asm.commons.Remapper;

/**
 * Puts the {@link Bridge} where woven code can see it. Appending a jar to the boot class path would do too, but makes
 * the JVM print a warning and stop sharing classes.
 */
final class Bridges {
    /** Unique, because several class loaders may each have a Crispy. */
    static final String NAME =
            "java/lang/CrispyBridge".concat(Integer.toHexString(System.identityHashCode(Bridges.class)));

    private Bridges() {}

    static void install(CallListener listener) throws ReflectiveOperationException {
        PrivateAccess.to(Object.class).defineClass(copyOf(Bridge.class));
        MethodHandles.lookup()
                .defineClass(copyOf(BridgeLink.class))
                .getDeclaredMethod("connect", CallListener.class)
                .invoke(null, listener);
    }

    @SuppressWarnings("deprecation") // The constructor that replaces it is missing from ByteBuddy 1.17.
    static byte[] copyOf(Class<?> template) {
        String bridge = ClassFiles.internalName(Bridge.class);
        String link = ClassFiles.internalName(BridgeLink.class);
        ClassWriter writer = new ClassWriter(0);
        Remapper renaming = new Remapper() {
            @Override
            public String map(String name) {
                return name.equals(bridge) ? NAME : name.equals(link) ? link.concat("Copy") : name;
            }
        };
        ClassFiles.reader(ClassFiles.own(template)).accept(new ClassRemapper(writer, renaming), 0);
        return writer.toByteArray();
    }
}
