package dev.crispy.internal.source;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.ThreadState;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.weave.CallListener;
import dev.crispy.internal.jvm.weave.MemberKind;
import dev.crispy.internal.jvm.weave.Weaver;
import dev.crispy.internal.jvm.weave.WovenCall;
import dev.crispy.internal.jvm.weave.WovenClass;
import dev.crispy.internal.jvm.weave.WovenMethod;
import dev.crispy.internal.mockito.MockitoInternals;
import java.lang.reflect.InvocationHandler;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Routes each call of a woven method to its redirect, or to the spies that listen. */
public final class WovenCallDispatcher implements CallListener {
    private static final WovenCallDispatcher LISTENER = new WovenCallDispatcher();

    private static boolean isInstalled;

    private WovenCallDispatcher() {}

    static List<WovenClass> weave(Map<Class<?>, Set<MemberKind>> plan) {
        install();
        return Weaver.weave(plan);
    }

    /** Starts the agent, or refuses with the flag to add. */
    public static synchronized void install() {
        if (!isInstalled) {
            Weaver.install(LISTENER);
            WeavingSelfTest.check();
            isInstalled = true;
        }
    }

    @Override
    public boolean watches(@Nullable Object self, WovenMethod site) {
        if (site.kind() == MemberKind.CONSTRUCTORS) {
            return InstancesTarget.active().length > 0;
        }
        if (site.owner().isWatched()
                && (self == null || WatchedObjects.of(self) != null || CallRedirects.of(self) != null)) {
            return true;
        }
        for (InstancesTarget target : InstancesTarget.active()) {
            if (target.covers(self)) {
                return true;
            }
        }
        return false;
    }

    @Override
    public @Nullable Object[] unreportedCall() {
        return ThreadState.UNREPORTED;
    }

    @Override
    public @Nullable WovenCall enter(@Nullable Object self, WovenMethod site, @Nullable Object[] arguments) {
        ThreadState thread = ThreadState.ofThisThread();
        int level = thread.guard.level;
        try {
            thread.guard.level = ReentryGuard.CRISPY;
            if (site.kind() == MemberKind.CONSTRUCTORS) {
                return level == ReentryGuard.CRISPY ? null : WovenConstructorCall.enter(thread, level, site, arguments);
            }
            return enterMethod(thread, level, self, site, arguments);
        } finally {
            thread.guard.level = level;
        }
    }

    private static @Nullable WovenCall enterMethod(
            ThreadState thread, int level, @Nullable Object self, WovenMethod site, @Nullable Object[] arguments) {
        Object receiver = self == null ? site.owner().type() : self;
        WatchedObjects.Watch watch = site.owner().isWatched() ? WatchedObjects.of(receiver) : null;
        SpyTarget own = watch == null || watch.target().isDormant() ? null : watch.target();
        InstancesTarget[] ofInstances = InstancesTarget.active();
        CallRedirects.Redirect redirect = redirectOf(thread, level, self, site);
        boolean isUnheard = level == ReentryGuard.CRISPY || (own == null && ofInstances.length == 0);
        if (isUnheard && redirect == null) {
            return null;
        }
        MethodTable.Body body = site.bodyIn(self == null ? site.owner().type() : self.getClass());
        if (body == null) {
            Signature bridged = redirect == null ? null : site.bridgedIn(receiver.getClass());
            return redirect == null || bridged == null ? null : redirect.take(receiver, bridged, arguments);
        }
        if (isUnderWay(thread, receiver, body, site)
                || (body.signature().isSuspending() && Coroutines.isResumption(arguments))) {
            return null;
        }
        WovenCall redirected =
                redirect == null || body.isOverridden() ? null : redirect.take(receiver, body.signature(), arguments);
        if (redirected != null || isUnheard) {
            return redirected;
        }

        boolean isMock = site.owner().wrapsMockito() && MockitoInternals.isMock(receiver);
        if ((isMock && MockitoInternals.isNamingAMethodOf(receiver))
                || (site.owner().isJdk() && (self == null || own == null) && JvmWork.isUnderWay())) {
            return null;
        }
        WovenMethodCall call = isMock
                ? new MockitoMockCall(thread, level, body, receiver, arguments)
                : new WovenMethodCall(thread, level, body, receiver, arguments);
        if (watch != null && own != null) {
            call.report(own, watch.filter());
        }
        for (InstancesTarget target : ofInstances) {
            if (target.covers(self) && target.admits(receiver)) {
                call.report(target, CallFilter.ALL);
            }
        }
        call.begin();
        return call;
    }

    private static CallRedirects.@Nullable Redirect redirectOf(
            ThreadState thread, int level, @Nullable Object self, WovenMethod site) {
        if (self != null) {
            return site.owner().isWatched() ? CallRedirects.of(self) : null;
        }
        InvocationHandler handler = level == ReentryGuard.USER_CODE && thread.lambda != null
                ? thread.lambda.handlerOfStatics(site.owner().type())
                : null;
        return handler == null ? null : CallRedirects.to(handler);
    }

    /**
     * True if the method was entered as part of a call that is reported already: by {@code callOriginal}, by a
     * {@code super} call, or by a Mockito spy.
     */
    private static boolean isUnderWay(ThreadState thread, Object receiver, MethodTable.Body body, WovenMethod site) {
        ThreadState.Reentry reentry = thread.reentry;
        if (reentry != null && reentry.receiver() == receiver && reentry.code().equals(body.code())) {
            thread.reentry = null;
            return true;
        }
        if (!body.isOverridden() && !site.owner().wrapsMockito()) {
            return false;
        }
        for (InterceptedCall open = thread.innermostCall(); open != null; open = open.outer()) {
            if (open.receiver() == receiver && open.signature() == body.signature()) {
                return body.isOverridden() || MockitoMockCall.isCalledByMockito(body.signature());
            }
        }
        return false;
    }
}
