package dev.crispy.internal.jvm.agent;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.CopyOnWriteArray;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.lang.instrument.ClassFileTransformer;
import java.lang.instrument.Instrumentation;
import java.security.ProtectionDomain;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import org.jspecify.annotations.Nullable;

/** Rewrites the bytes that the JVM hands over, so that the work of other agents stays. */
final class Transformer implements ClassFileTransformer {
    /**
     * A retransformation that this thread has asked for. The JVM ignores what a transformer throws, so a failure is
     * stored here for the caller.
     */
    static final class Request {
        final Map<Class<?>, ParameterNames> names = new HashMap<>();

        @Nullable
        CrispyException failure;
    }

    static final ThreadLocal<Request> REQUEST = new ThreadLocal<>();

    final Instrumentation agent;
    private final CopyOnWriteArray<ClassRewriter> rewriters;

    Transformer(Instrumentation agent, CopyOnWriteArray<ClassRewriter> rewriters) {
        this.agent = agent;
        this.rewriters = rewriters;
    }

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> loaded,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        // Mockito loads some of its classes between adding its transformer and making its first mock. That is the
        // moment to move behind it.
        boolean isMockitos = name != null && loaded == null && name.startsWith("org/mockito/internal/");
        if (name == null || (loaded == null && !isMockitos && !mayRewriteWhileLoading(name))) {
            return null;
        }
        ReentryGuard guard = ReentryGuard.ofThisThread();
        int before = guard.level;
        try {
            guard.level = ReentryGuard.CRISPY;
            if (isMockitos) {
                Retransformer.moveToTheEnd(this);
            }
            return rewrite(loader, name, loaded, bytes);
        } finally {
            guard.level = before;
        }
    }

    private byte @Nullable [] rewrite(
            @Nullable ClassLoader loader, String name, @Nullable Class<?> loaded, byte[] bytes) {
        Request request = loaded == null ? null : REQUEST.get();
        List<ClassRewriter.Rewrite> rewrites = new ArrayList<>();
        try {
            for (ClassRewriter rewriter : rewriters.all()) {
                ClassRewriter.Rewrite rewrite = loaded != null || rewriter.watchesLoading(name)
                        ? rewriter.rewriteOf(loader, name, bytes, loaded == null)
                        : null;
                if (rewrite != null) {
                    rewrites.add(rewrite);
                }
            }
            ParameterNames names = request == null ? null : request.names.get(loaded);
            // While the transformer is being registered again, a class may pass through both the old and the new one.
            return (rewrites.isEmpty() && names == null) || ClassFiles.mentions(bytes, BootstrapClasses.PREFIX)
                    ? null
                    : apply(bytes, rewrites, names);
        } catch (Throwable failure) {
            CrispyException refusal = Retransformer.cannotWeave(name.replace('/', '.'), failure);
            if (request != null) {
                request.failure = refusal;
            }
            for (ClassRewriter.Rewrite rewrite : rewrites) {
                rewrite.failed(refusal);
            }
            return null;
        }
    }

    static byte[] apply(byte[] bytes, List<ClassRewriter.Rewrite> rewrites, @Nullable ParameterNames names) {
        ClassReader reader = ClassFiles.reader(bytes);
        ClassWriter writer = new ClassWriter(reader, 0);
        ClassVisitor chain = names == null ? writer : names.restoring(writer);
        for (ClassRewriter.Rewrite rewrite : rewrites) {
            chain = rewrite.before(chain, reader);
        }
        reader.accept(chain, ClassReader.EXPAND_FRAMES);
        return writer.toByteArray();
    }

    private boolean mayRewriteWhileLoading(String name) {
        if (name.startsWith("dev/crispy/internal/") || name.startsWith("net/bytebuddy/")) {
            return false;
        }
        for (ClassRewriter rewriter : rewriters.all()) {
            if (rewriter.watchesLoading(name)) {
                return true;
            }
        }
        return false;
    }
}
