package dev.crispy.internal.bytecode;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.invoke.MethodType;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.utility.OpenedClassReader;
import org.jspecify.annotations.Nullable;

/** Reads class files without loading the classes. */
public final class ClassFiles {
    private ClassFiles() {}

    public static String internalName(Class<?> type) {
        return type.getName().replace('.', '/');
    }

    /** Null for a class that was generated at run time. */
    public static byte @Nullable [] of(@Nullable ClassLoader loader, String internalName) {
        String path = internalName + ".class";
        try (InputStream in =
                loader == null ? ClassLoader.getSystemResourceAsStream(path) : loader.getResourceAsStream(path)) {
            return in == null ? null : in.readAllBytes();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public static byte[] own(Class<?> type) {
        return Objects.requireNonNull(of(type.getClassLoader(), internalName(type)), type.getName());
    }

    /** Also takes the class files of a JDK that is newer than ByteBuddy. */
    public static ClassReader reader(byte[] bytes) {
        return OpenedClassReader.of(bytes, true);
    }

    /** A quick look for a name in the constant pool. */
    public static boolean mentions(byte[] bytes, String name) {
        return new String(bytes, StandardCharsets.ISO_8859_1)
                .contains(new String(name.getBytes(StandardCharsets.UTF_8), StandardCharsets.ISO_8859_1));
    }

    /** The method's name and descriptor. */
    public static String keyOf(Executable code) {
        Class<?> result = code instanceof Method method ? method.getReturnType() : void.class;
        return (code instanceof Method ? code.getName() : "<init>")
                .concat(MethodType.methodType(result, code.getParameterTypes()).toMethodDescriptorString());
    }
}
