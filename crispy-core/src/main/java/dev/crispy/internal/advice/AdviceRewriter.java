package dev.crispy.internal.advice;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.agent.ClassRewriter;
import dev.crispy.internal.bytecode.ClassFiles;
import java.util.List;
import net.bytebuddy.jar.asm.ClassReader;
import net.bytebuddy.jar.asm.ClassVisitor;
import org.jspecify.annotations.Nullable;

/** Tells the agent which classes get advice: those that a spy has asked for, and new subtypes of a spied type. */
final class AdviceRewriter implements ClassRewriter {
    private static final String MOCKITO_ADVICE = "MockMethodDispatcher";

    @Override
    public boolean watchesLoading() {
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
        woven.wrapsMockito = ClassFiles.mentions(bytes, MOCKITO_ADVICE) || name.contains("$MockitoMock$");
        return new Advice(woven, followers);
    }

    record Advice(WovenClass woven, List<SubtypeTracker> followers) implements Rewrite {
        @Override
        public ClassVisitor before(ClassVisitor next, ClassReader source) {
            return new ClassWeaver(next, source, woven);
        }

        @Override
        public void failed(CrispyException cause) {
            for (SubtypeTracker follower : followers) {
                follower.failed(cause);
            }
        }
    }
}
