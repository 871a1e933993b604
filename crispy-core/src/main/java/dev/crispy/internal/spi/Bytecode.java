package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.bytecode.NewResults;
import dev.crispy.internal.jvm.bytecode.ThisUses;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Optional;

/** Answers questions about what the code of a class does. */
public final class Bytecode {
    private Bytecode() {}

    /** Empty for a generated class. */
    public static Optional<byte[]> classFileOf(Class<?> type) {
        return Optional.ofNullable(ClassFiles.of(type));
    }

    /** The first of these methods that may let a reference to the object out, itself or through others of its classes. */
    public static Optional<String> methodGivingThisAway(List<Class<?>> classes, List<String> methods) {
        return ReentryGuard.call(() -> ThisUses.methodGivingItAway(classes, methods));
    }

    /** As {@link #methodGivingThisAway}, for a lambda or a method reference that captures the object. */
    public static Optional<String> methodCapturingThis(List<Class<?>> classes, List<String> methods) {
        return ReentryGuard.call(() -> ThisUses.methodCapturingIt(classes, methods));
    }

    /** Whether the class uses the field or calls the method through a reference of one of the owners' types, other than its own {@code this}. */
    public static boolean usesMember(Class<?> user, List<Class<?>> owners, String member) {
        return ReentryGuard.call(() -> ThisUses.usesOnOthers(
                user,
                owners.stream()
                        .map(owner -> ClassFiles.internalName(owner) + "." + member)
                        .toList()));
    }

    /** A quick search of the class file for a name, which may also find a longer one. */
    public static boolean mentions(Class<?> type, String name) {
        return classFileOf(type)
                .filter(bytes -> ClassFiles.mentions(bytes, name))
                .isPresent();
    }

    /** True if each of the method's return statements has the form {@code return new X(...)}. */
    public static boolean returnsStraightFromNew(Method method) {
        return ReentryGuard.call(() -> NewResults.areAllReturnedBy(method));
    }
}
