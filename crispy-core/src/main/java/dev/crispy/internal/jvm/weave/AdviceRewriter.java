package dev.crispy.internal.jvm.weave;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.agent.ClassRewriter;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.util.List;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import org.jspecify.annotations.Nullable;

/**
 * Tells the agent which classes to weave: those that a spy has asked for, and newly loaded subtypes of a type whose
 * instances are spied on.
 */
final class AdviceRewriter implements ClassRewriter {
    private static final String MOCKITO_ADVICE = "MockMethodDispatcher";

    @Override
    public boolean watchesLoading(String name) {
        return SubtypeTracker.areFollowed();
    }

    @Override
    public @Nullable Rewrite rewriteOf(@Nullable ClassLoader loader, String name, byte[] bytes, boolean isLoading) {
        List<SubtypeTracker> followers = isLoading ? SubtypeTracker.following(loader, name, bytes) : List.of();
        if (!followers.isEmpty()) {
            WovenClass.of(loader, name).wanted.addAll(SubtypeTracker.WEAVINGS);
        }

        WovenClass woven = WovenClass.find(loader, name);
        if (woven == null) {
            return null;
        }
        woven.wrapsMockito = ClassFiles.mentions(bytes, MOCKITO_ADVICE) || name.contains(ClassOrigins.MOCKITO_MARK);
        return new Advice(woven, followers);
    }

    record Advice(WovenClass woven, List<SubtypeTracker> followers) implements Rewrite {
        @Override
        public ClassVisitor before(ClassVisitor next, ClassReader source) {
            return new ClassWeaver(next, source, woven);
        }

        @Override
        public void failed(CrispyException cause) {
            woven.done.clear();
            for (SubtypeTracker follower : followers) {
                follower.failed(cause);
            }
        }
    }
}
