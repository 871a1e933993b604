package dev.crispy.internal.spi;

import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.Outcome;
import dev.crispy.internal.call.spy.CallObserver;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.call.world.WorldResource;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Shows a listener each call that a spy logs for one test, while the call is still on its thread's stack. */
public final class CallWatch {
    private final SpyTarget target;
    private final World world;
    private volatile @Nullable String failure;

    /** The listener runs inside the reentry guard. If it throws, the call goes on, and the watch counts as incomplete. */
    public CallWatch(SpyHandle spy, TestScope test, Consumer<ReceivedMessage> listener) {
        this.target = spy.target;
        this.world = test.world;
        CallObserver observer = new Observer(listener);
        ReentryGuard.run(() -> {
            target.observers().add(observer);
            world.noteSpy();
            world.onClose(() -> target.observers().remove(observer));
        });
    }

    /** Why the listener may have missed calls; empty if it has seen all. Ask before the test's world is reset. */
    public Optional<String> obstacle() {
        return ReentryGuard.call(() -> Optional.ofNullable(target.failure())
                .map(CrispyException::getMessage)
                .or(() -> Optional.ofNullable(gap()))
                .or(() -> Optional.ofNullable(target.obstacleToCounting()))
                .or(() -> Optional.ofNullable(failure)));
    }

    private @Nullable String gap() {
        for (WorldResource resource : world.resources()) {
            if (resource instanceof Recording recording && recording.target() == target) {
                return recording.gap();
            }
        }
        return null;
    }

    private final class Observer implements CallObserver {
        private final Consumer<ReceivedMessage> listener;

        Observer(Consumer<ReceivedMessage> listener) {
            this.listener = listener;
        }

        @Override
        public World owner() {
            return world;
        }

        @Override
        public void observe(Call call) {
            try {
                if (!(call instanceof Outcome) && !call.log().hasOverflowed()) {
                    listener.accept(call);
                }

            } catch (RuntimeException | LinkageError e) {
                failure = "Crispy could not check a call (" + ValueText.of(e) + ").";
            }
        }

        @Override
        public void markCovered() {}
    }
}
