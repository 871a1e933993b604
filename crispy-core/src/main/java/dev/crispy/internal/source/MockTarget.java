package dev.crispy.internal.source;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.InterceptedCall;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.spy.ThreadState;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.ThreadBinding;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.weave.UnweavableMethods;
import dev.crispy.internal.mockito.MockitoInternals;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The spy of a Mockito mock that Crispy's maker made or borrowed. Mockito answers each call that no Crispy stub
 * matches.
 */
public final class MockTarget extends SpyTarget {
    /** A call on its way to Mockito. */
    public static final class MockCall extends InterceptedCall {
        private final Object mock;
        private final Supplier<@Nullable StackTraceElement> caller;
        private boolean hasReachedMockito;

        private MockCall(
                ThreadState thread,
                int level,
                Signature method,
                Method entered,
                Object mock,
                @Nullable Object[] arguments,
                Supplier<@Nullable StackTraceElement> caller) {
            super(thread, level, method, entered, mock, arguments);
            this.mock = mock;
            this.caller = caller;
        }

        public void reachesMockito() {
            hasReachedMockito = true;
        }

        @Override
        public void returned(@Nullable Object result) {
            super.returned(result);
            if (isLogged() || isStubbed()) {
                MockitoMockCall.awaitWhen(this, mock, hasReachedMockito);
            }
        }

        @Override
        protected boolean mayReplaceContinuation() {
            return false;
        }

        @Override
        protected @Nullable StackTraceElement knownCaller() {
            return caller.get();
        }
    }

    private final Class<?> type;
    private final String name;

    private MockTarget(Class<?> type, String name) {
        this.type = type;
        this.name = name;
    }

    /**
     * Makes the spy of a mock.
     *
     * @param owner where it logs; null for nowhere, until a test spies into the mock
     */
    public static MockTarget of(Class<?> type, String name, @Nullable World owner) {
        return ReentryGuard.call(() -> {
            MockTarget target = new MockTarget(type, name);

            if (owner != null) {
                target.subscribe(owner, Settings.DEFAULT.with(Settings.Flag.UNASKED));
                // Mark this test as the mock's user. In a parallel run, calls from other threads then count for it.
                if (ThreadBinding.ofThisThread().world() != null) {
                    target.claimedRecording();
                }
            }
            return target;
        });
    }

    /**
     * Reports a call to the mock's spy. Returns null if no test listens, or if the call only names a method for
     * Mockito's {@code verify} or {@code when}.
     */
    public static @Nullable MockCall enter(
            Object mock, Method method, @Nullable Object[] arguments, Supplier<@Nullable StackTraceElement> caller) {
        ThreadState thread = ThreadState.ofThisThread();
        int level = thread.guard.level;
        try {
            thread.guard.level = ReentryGuard.CRISPY;
            if (level == ReentryGuard.CRISPY
                    || !(SpyTargets.of(mock) instanceof MockTarget target)
                    || !target.isHeard()) {
                return null;
            }
            Signature signature = target.signatureOf(method);
            if (signature == null || MockitoInternals.isNamingAMethodOf(mock)) {
                return null;
            }
            MockCall call = new MockCall(thread, level, signature, method, mock, arguments, caller);
            call.report(target, CallFilter.ALL);
            call.begin();
            return call;
        } finally {
            thread.guard.level = level;
        }
    }

    @Override
    public TypeView type() {
        return TypeView.of(type);
    }

    @Override
    protected String defaultName() {
        // Spring names an imported bean, and so its mock, after the class with its package.
        return name.contains(".") ? Names.forInstanceOf(type) : ValueText.label(name);
    }

    @Override
    public String remedy() {
        return (isDormant()
                        ? "it is a stubOnly mock, which keeps no calls."
                        : "a mock's calls are kept only in a test that has a world, as @ExtendWith(CrispyExtension.class) gives it.")
                + " Call spyInto on the mock to keep them from then on.";
    }

    @Override
    protected boolean belongsToMockito() {
        return true;
    }

    @Override
    protected boolean followsItsMaker() {
        return true;
    }

    @Override
    public @Nullable String obstacleToSpying(Signature method, Settings settings) {
        int modifiers = method.implementation().getModifiers();
        return Modifier.isPrivate(modifiers)
                        || (method.isObjectMethod() && !method.name().equals("toString"))
                ? "a Mockito mock hears neither private methods nor equals and hashCode. Use spyInto on a real object."
                : Modifier.isNative(modifiers) ? UnweavableMethods.obstacle(method.implementation()) : null;
    }

    private boolean isHeard() {
        World world = TestTree.forCalls();
        return world == null ? !isDormant() : worksIn(world);
    }

    /** Looks the method up in the mocked type, or in the extra interface that declares it. */
    private @Nullable Signature signatureOf(Method method) {
        Class<?> declaring = method.getDeclaringClass();
        return MethodTable.of(declaring.isAssignableFrom(type) ? type : declaring)
                .signatureOf(method);
    }
}
