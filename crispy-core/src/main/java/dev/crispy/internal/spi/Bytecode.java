package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.bytecode.ThisUses;
import dev.crispy.internal.jvm.subclass.Wrappability;
import java.util.List;
import java.util.Optional;

/** Answers questions about what the code of a class does. */
public final class Bytecode {
    private Bytecode() {}

    /** Empty for a generated class. */
    public static Optional<byte[]> classFileOf(Class<?> type) {
        return Optional.ofNullable(ClassFiles.of(type));
    }

    /** Whether those methods of an object's classes, or any that they call on it, may let a reference to it out. */
    public static boolean givesThisAway(List<Class<?>> classes, List<String> methods) {
        return ReentryGuard.call(() -> ThisUses.isGivenAway(classes, methods));
    }

    /** Whether code of the same source file reaches a private member through another reference than its own. */
    public static boolean hasFieldReadByItsNest(Class<?> type) {
        return ReentryGuard.call(() -> !Kotlin.hasCompiled(type) && Wrappability.isReachedFromOutside(type, type));
    }
}
