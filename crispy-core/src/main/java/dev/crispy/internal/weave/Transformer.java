package dev.crispy.internal.weave;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.type.Types;
import java.lang.instrument.ClassFileTransformer;
import java.security.ProtectionDomain;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import net.bytebuddy.jar.asm.ClassWriter;
import org.jspecify.annotations.Nullable;

/**
 * Rewrites the bytes that the JVM hands over, so that the work of other agents stays. It runs on threads that hold
 * class loading locks, and therefore never waits for the {@link Weaver}.
 */
final class Transformer implements ClassFileTransformer {
    private static final String MOCKITO_ADVICE = "MockMethodDispatcher";

    /** A retransformation that this thread has asked for. The JVM drops what a transformer throws, so that is kept here. */
    static final class Request {
        final Map<Class<?>, ParameterNames> names = new HashMap<>();

        @Nullable
        CrispyException failure;
    }

    static final ThreadLocal<Request> REQUEST = new ThreadLocal<>();

    /** Classes that another agent has retransformed, perhaps to put its advice around Crispy's. */
    final Set<Class<?>> touchedByOthers = ConcurrentHashMap.newKeySet();

    volatile boolean followsMockito;

    @Override
    public byte @Nullable [] transform(
            @Nullable ClassLoader loader,
            @Nullable String name,
            @Nullable Class<?> loaded,
            @Nullable ProtectionDomain domain,
            byte[] bytes) {
        if (name == null || (loaded == null && !mayWeaveWhileLoading(name))) {
            return null;
        }
        ReentryGuard guard = ReentryGuard.ofThisThread();
        ReentryGuard.Level before = guard.set(ReentryGuard.Level.TOTAL);
        Request request = REQUEST.get();
        List<SubtypeTracker> followers = List.of();
        try {
            if (loaded != null && request == null && !followsMockito) {
                followsMockito = ClassFiles.mentions(bytes, MOCKITO_ADVICE);
                touchedByOthers.add(loaded);
            }
            followers = loaded == null ? SubtypeTracker.following(loader, name, bytes) : followers;
            if (!followers.isEmpty()) {
                WovenClass.of(loader, name).wanted.addAll(SubtypeTracker.WEAVINGS);
            }
            ParameterNames names = request == null ? null : request.names.get(loaded);
            return rewrite(
                    bytes, WovenClass.find(loader, name), FinalField.readBy(loader, bytes), names, Types.isJdk(loader));
        } catch (Throwable failure) {
            CrispyException refusal = Weaver.cannotWeave(name.replace('/', '.'), failure);
            if (request != null && loaded != null) {
                request.failure = refusal;
            }
            for (SubtypeTracker follower : followers) {
                follower.failed(refusal);
            }
            return null;
        } finally {
            guard.set(before);
        }
    }

    static byte @Nullable [] rewrite(
            byte[] bytes,
            @Nullable WovenClass woven,
            List<FinalField> constants,
            @Nullable ParameterNames names,
            boolean isJdk) {
        if (woven == null && constants.isEmpty() && names == null) {
            return null;
        }
        ClassReader reader = ClassFiles.reader(bytes);
        ClassWriter writer = new ClassWriter(reader, 0);
        ClassVisitor chain = names == null ? writer : names.restoring(writer);
        chain = constants.isEmpty() ? chain : new FieldReadWeaver(chain, constants);
        if (woven != null) {
            woven.wrapsMockito = ClassFiles.mentions(bytes, MOCKITO_ADVICE);
            chain = new ClassWeaver(chain, reader, woven, isJdk);
        }
        reader.accept(chain, ClassReader.EXPAND_FRAMES);
        return writer.toByteArray();
    }

    private static boolean mayWeaveWhileLoading(String name) {
        return !name.startsWith("dev/crispy/internal/")
                && !name.startsWith("net/bytebuddy/")
                && (SubtypeTracker.areFollowed() || FinalField.anyExist());
    }
}
