package dev.crispy.internal.jvm.agent;

import dev.crispy.api.CrispyException;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import org.jspecify.annotations.Nullable;

/**
 * Decides how the agent changes classes for one feature. It is called on threads that hold class loading locks, so it
 * must never block.
 */
public interface ClassRewriter {
    /** A change to one class. */
    interface Rewrite {
        ClassVisitor before(ClassVisitor next, ClassReader source);

        default void failed(CrispyException cause) {}
    }

    /** Whether the class, which is loading, may need a change. */
    boolean watchesLoading(String name);

    /** The change to make, or null to leave the class alone. */
    @Nullable
    Rewrite rewriteOf(@Nullable ClassLoader loader, String name, byte[] bytes, boolean isLoading);
}
