package dev.crispy.internal.source.constant;

import dev.crispy.internal.base.guard.TwoThreads;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.agent.Retransformer;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.Types;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.net.URI;
import java.security.CodeSource;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.jar.JarFile;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import net.bytebuddy.jar.asm.ClassReader;
import org.jspecify.annotations.Nullable;

/** Finds the loaded classes that read a static field. */
final class FieldReaders {
    private static final int FIELD_REFERENCE = 9;

    private final Field field;
    private final Map<String, Optional<ZipFile>> jars = new ConcurrentHashMap<>();

    private FieldReaders(Field field) {
        this.field = field;
    }

    static List<Class<?>> of(Field field) {
        FieldReaders search = new FieldReaders(field);
        try {
            return TwoThreads.map(
                    Retransformer.loadedClasses().stream()
                            .filter(search::hasAccess)
                            .toList(),
                    half -> half.stream().filter(search::mayRead).toList());
        } finally {
            search.closeJars();
        }
    }

    /**
     * True if a class of that loader could read the field. JDK classes never read an application's field; any other
     * loader might.
     */
    static boolean canSee(@Nullable ClassLoader loader, Field field) {
        return !ClassOrigins.isJdk(loader) || ClassOrigins.isJdk(field.getDeclaringClass());
    }

    private boolean hasAccess(Class<?> type) {
        Class<?> owner = field.getDeclaringClass();
        String name = type.getName();
        if (!canSee(type.getClassLoader(), field)
                || ClassOrigins.isProxy(type)
                || name.startsWith("jdk.internal.reflect.")
                || Callers.isCrispy(name)) {
            return false;
        }
        if (Modifier.isPrivate(field.getModifiers())) {
            return Types.samePackage(type, owner) && type.isNestmateOf(owner);
        }
        return (field.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0 || Types.samePackage(type, owner);
    }

    /** True if the class refers to the field. A generated class has no class file to check, so it is assumed to. */
    private boolean mayRead(Class<?> type) {
        byte[] bytes = bytesOf(type);
        return bytes == null
                || (ClassFiles.mentions(bytes, field.getName()) && refersToField(type, ClassFiles.reader(bytes)));
    }

    private boolean refersToField(Class<?> type, ClassReader pool) {
        char[] buffer = new char[pool.getMaxStringLength()];
        for (int i = 1; i < pool.getItemCount(); i++) {
            int entry = pool.getItem(i);
            if (entry > 0
                    && pool.readByte(entry - 1) == FIELD_REFERENCE
                    && field.getName().equals(pool.readUTF8(pool.getItem(pool.readUnsignedShort(entry + 2)), buffer))
                    && isOwner(type, pool.readClass(entry, buffer))) {
                return true;
            }
        }
        return false;
    }

    private boolean isOwner(Class<?> reader, String internalName) {
        try {
            return field.getDeclaringClass()
                    .isAssignableFrom(Class.forName(internalName.replace('/', '.'), false, reader.getClassLoader()));
        } catch (ClassNotFoundException | LinkageError cannotBeTheOwner) {
            return false;
        }
    }

    /**
     * Reads the class file straight from its jar. Asking the class loader would search the whole class path, for each
     * of many thousand classes.
     */
    private byte @Nullable [] bytesOf(Class<?> type) {
        String name = ClassFiles.internalName(type);
        CodeSource source = type.getProtectionDomain().getCodeSource();
        ZipFile jar = source == null
                ? null
                : jars.computeIfAbsent(String.valueOf(source.getLocation()), FieldReaders::open)
                        .orElse(null);
        ZipEntry entry = jar == null ? null : jar.getEntry(name + ".class");
        if (jar == null || entry == null) {
            return ClassFiles.of(type.getClassLoader(), name);
        }
        try (InputStream in = jar.getInputStream(entry)) {
            return in.readNBytes((int) entry.getSize());
        } catch (IOException unreadable) {
            return null;
        }
    }

    private static Optional<ZipFile> open(String location) {
        try {
            return location.startsWith("file:") && location.endsWith(".jar")
                    ? Optional.of(
                            new JarFile(new File(URI.create(location)), false, ZipFile.OPEN_READ, Runtime.version()))
                    : Optional.empty();
        } catch (IOException | IllegalArgumentException askTheLoader) {
            return Optional.empty();
        }
    }

    private void closeJars() {
        for (Optional<ZipFile> jar : jars.values()) {
            try {
                if (jar.isPresent()) {
                    jar.get().close();
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
