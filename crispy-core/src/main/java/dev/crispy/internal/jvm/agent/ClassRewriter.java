package dev.crispy.internal.jvm.agent;

import dev.crispy.api.CrispyException;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import org.jspecify.annotations.Nullable;

/** One job of the agent. It is asked on threads that hold class loading locks, so it must never wait. */
public interface ClassRewriter {
    /** A change to one class. */
    interface Rewrite {
        ClassVisitor before(ClassVisitor next, ClassReader source);

        default void failed(CrispyException cause) {}
    }

    /** Whether the class, which is loading, may need a change. */
    boolean watchesLoading(String name);

    /** Null leaves the class alone. */
    @Nullable
    Rewrite rewriteOf(@Nullable ClassLoader loader, String name, byte[] bytes, boolean isLoading);
}
