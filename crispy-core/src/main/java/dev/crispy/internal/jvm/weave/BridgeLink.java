package dev.crispy.internal.jvm.weave;

import org.jspecify.annotations.Nullable;

/**
 * Implements the {@link Bridge} by forwarding to Crispy's listener. It is a template too: at run time, a copy of it
 * extends the bridge's copy in {@code java.lang}.
 */
final class BridgeLink extends Bridge {
    private final CallListener listener;

    private BridgeLink(CallListener listener) {
        this.listener = listener;
    }

    static void connect(CallListener listener) {
        link = new BridgeLink(listener);
        unreported = listener.unreportedCall();
    }

    @Override
    public boolean watches(@Nullable Object self, int site) {
        return listener.watches(self, WovenMethod.byId(site));
    }

    @Override
    public @Nullable Object enter(@Nullable Object self, int site, @Nullable Object[] arguments) {
        return listener.enter(self, WovenMethod.byId(site), arguments);
    }

    @Override
    public boolean isAnswered(@Nullable Object call) {
        return call != null && ((WovenCall) call).isAnswered();
    }

    @Override
    public @Nullable Object answer(Object call) throws Throwable {
        return ((WovenCall) call).answer();
    }

    @Override
    protected void end(Object call, @Nullable Object outcome, boolean threw) {
        if (threw && outcome instanceof Throwable thrown) {
            ((WovenCall) call).threw(thrown);
        } else {
            ((WovenCall) call).returned(outcome);
        }
    }

    @Override
    protected void construct(Object call, @Nullable String nextConstructor, @Nullable Object instance) {
        ((WovenCall) call).constructing(nextConstructor, instance);
    }
}
