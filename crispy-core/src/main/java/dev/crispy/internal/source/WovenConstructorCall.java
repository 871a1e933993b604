package dev.crispy.internal.source;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.ThreadState;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.weave.MemberKind;
import dev.crispy.internal.jvm.weave.Weaver;
import dev.crispy.internal.jvm.weave.WovenCall;
import dev.crispy.internal.jvm.weave.WovenClass;
import dev.crispy.internal.jvm.weave.WovenMethod;
import org.jspecify.annotations.Nullable;

/**
 * A call to a woven constructor. Other calls are never nested under it, because a constructor that throws cannot report
 * its end.
 */
final class WovenConstructorCall extends InterceptedCall implements WovenCall {
    private final WovenClass owner;
    private @Nullable Object instance;

    private WovenConstructorCall(
            ThreadState thread, int level, WovenClass owner, Signature constructor, @Nullable Object[] arguments) {
        super(thread, level, constructor, constructor.executable(), null, arguments);
        this.owner = owner;
    }

    static @Nullable WovenCall enter(ThreadState thread, int level, WovenMethod site, @Nullable Object[] arguments) {
        boolean isChained = site.owner().internalName().equals(thread.chainedConstructor);
        Class<?> type = site.owner().type();
        MethodTable.Body body = site.bodyIn(type);
        if (body == null) {
            return null;
        }
        WovenConstructorCall call = new WovenConstructorCall(thread, level, site.owner(), body.signature(), arguments);
        thread.chainedConstructor = null;
        if (isChained || (site.owner().isJdk() && JvmWork.isUnderWay())) {
            return call;
        }
        for (InstancesTarget target : InstancesTarget.active()) {
            if (target.type().raw().isAssignableFrom(type)) {
                target.complete(type);
                call.report(target, CallFilter.ALL);
            }
        }
        return call;
    }

    @Override
    public void constructing(@Nullable String nextConstructor, @Nullable Object made) {
        ReentryGuard.run(() -> {
            // Mark the next constructor as chained only if it is woven, because only woven code clears the mark.
            // Otherwise the mark would stay behind if that constructor threw.
            boolean isNextWoven = owner.internalName().equals(nextConstructor)
                    || (nextConstructor != null
                            && Weaver.isWanted(owner.type().getSuperclass(), MemberKind.CONSTRUCTORS));
            thread.chainedConstructor = isNextWoven ? nextConstructor : null;
            if (made != null) {
                instance = made;
                identify(made);
            }
        });
    }

    @Override
    public void returned(@Nullable Object nothing) {
        super.returned(instance);
    }
}
