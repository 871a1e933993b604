package dev.crispy.internal.jvm.bytecode;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ScopedMocks;
import dev.crispy.internal.base.value.ClassOrigins;
import java.io.File;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.CodeSource;
import java.util.Objects;
import java.util.jar.JarFile;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.Type;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** Reads class files without loading the classes. */
public final class ClassFiles {
    private static final String OLDEST_BYTE_BUDDY = "1.15";

    private ClassFiles() {}

    public static String internalName(Class<?> type) {
        return type.getName().replace('.', '/');
    }

    /** The class file's bytes, or null for a class that was generated at run time. */
    public static byte @Nullable [] of(@Nullable ClassLoader loader, String internalName) {
        String path = internalName + ".class";
        try (InputStream in =
                loader == null ? ClassLoader.getSystemResourceAsStream(path) : loader.getResourceAsStream(path)) {
            return in == null ? null : in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /**
     * The class file's bytes, or null for a generated class. A class from a folder is read directly, because its loader
     * would first search every module of the JDK.
     */
    public static byte @Nullable [] of(Class<?> type) {
        return ScopedMocks.<byte @Nullable []>avoiding(() -> read(type));
    }

    private static byte @Nullable [] read(Class<?> type) {
        File folder = ClassOrigins.folderOf(type);
        if (folder != null) {
            try (InputStream in = new FileInputStream(new File(folder, internalName(type) + ".class"))) {
                return in.readAllBytes();
            } catch (IOException notThere) {
                // Fall back to the class loader.
            }
        }
        return of(type.getClassLoader(), internalName(type));
    }

    public static byte[] own(Class<?> type) {
        return Objects.requireNonNull(of(type), type.getName());
    }

    /** Opens a class file, even one from a JDK that is newer than ByteBuddy knows. */
    public static ClassReader reader(byte[] bytes) {
        try {
            return OpenedClassReader.of(bytes, true);
        } catch (NoSuchMethodError tooOld) {
            throw new CrispyException(
                    "Cannot read class files with ByteBuddy " + byteBuddyVersion() + ": Crispy needs "
                            + OLDEST_BYTE_BUDDY
                            + " or later. Raise the version of net.bytebuddy:byte-buddy in your build.",
                    tooOld);
        }
    }

    private static String byteBuddyVersion() {
        CodeSource source = OpenedClassReader.class.getProtectionDomain().getCodeSource();
        try (JarFile jar =
                new JarFile(new File(URI.create(String.valueOf(source == null ? null : source.getLocation()))))) {
            return String.valueOf(jar.getManifest().getMainAttributes().getValue("Bundle-Version"));
        } catch (IOException | RuntimeException noJar) {
            return "of an unknown version";
        }
    }

    /** A quick search of the bytes for a name. It may find one that is only part of a longer name. */
    public static boolean mentions(byte[] bytes, String name) {
        return new String(bytes, StandardCharsets.ISO_8859_1)
                .contains(new String(name.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1));
    }

    /** The method's name and descriptor. */
    public static String keyOf(Executable code) {
        return code instanceof Method method
                ? method.getName() + Type.getMethodDescriptor(method)
                : "<init>" + Type.getConstructorDescriptor((Constructor<?>) code);
    }
}
