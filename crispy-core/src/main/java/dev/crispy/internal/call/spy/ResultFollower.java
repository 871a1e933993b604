package dev.crispy.internal.call.spy;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.call.async.FutureWatch;
import dev.crispy.internal.call.async.Promises;
import dev.crispy.internal.call.async.Publishers;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.FollowedResult;
import dev.crispy.internal.call.log.Outcome;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.Promise;
import dev.crispy.internal.mockito.MockitoInternals;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Follows the future or the publisher that one call returns, for the logs that have the call. */
final class ResultFollower {
    private record Entry(Recording recording, Call call, Queue<Outcome> outcomes) {}

    private final Promise promise;
    private final List<Entry> entries = new ArrayList<>(1);
    private boolean watchesPublisher;
    private @Nullable FutureWatch callersFuture;

    /** What the result has turned out to be, for messages; null unless it is followed. */
    private @Nullable String kind;

    ResultFollower(Promise promise) {
        this.promise = promise;
    }

    static boolean isWanted(Promise promise, Recording recording) {
        return promise == Promise.FUTURE
                || promise == Promise.UNDECLARED
                || (promise.isWatchable() && recording.followsResults());
    }

    void add(Recording recording, Call call) {
        entries.add(new Entry(recording, call, new ConcurrentLinkedQueue<>()));
        watchesPublisher |= promise != Promise.FUTURE && recording.followsResults();
    }

    /** Whether the caller may get another object than the method returns. */
    boolean replacesResult() {
        return watchesPublisher;
    }

    /** Follows, from now on, the future that advice has given to the caller in place of the method's own. */
    void followInstead(FutureWatch callers) {
        callersFuture = callers;
        kind = "future";
        openFor(callers);
    }

    /** Looks at how the call has ended, and begins to follow a future. */
    void ended(@Nullable Object result, boolean threw) {
        if (callersFuture != null) {
            if (threw
                    || result == null
                    || result.getClass() != CompletableFuture.class
                    || ((Future<?>) result).isDone()) {
                callersFuture.expectEnd();
            }
            return;
        }
        if (threw || result == null) {
            return;
        }
        if (watchesPublisher && (promise.isWatchable() || Promises.isPlainPublisher(result))) {
            kind = Publishers.isMono(result) ? "Mono" : "Flux";
        } else if (!promise.isWatchable() && isRealStage(result)) {
            FutureWatch own = new FutureWatch();
            if (own.follow(result)) {
                kind = "future";
                openFor(own);
            }
        }
    }

    /** What to store as the call's result: a {@link FollowedResult} if it is followed, otherwise the result itself. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object entryFor(Call call, @Nullable Object result) {
        for (Entry entry : entries) {
            if (entry.call == call && result != null && kind != null) {
                return new FollowedResult(result, kind, entry.outcomes);
            }
        }
        return result;
    }

    /** The result to hand to the caller. A publisher is wrapped, so that its subscriptions are seen. */
    @Nullable
    Object watched(@Nullable Object result) {
        if (result == null || kind == null || kind.equals("future")) {
            return result;
        }
        boolean isFlux = kind.equals("Flux");
        return ReentryGuard.call(() ->
                Publishers.watch(result, () -> open(ResultFollower::recordingOfSubscriber, isFlux, unused -> {})));
    }

    /** A callback on a double or a mock would be logged as a call, and would never run. */
    private static boolean isRealStage(Object result) {
        return result instanceof CompletionStage
                && !ClassOrigins.isProxy(result.getClass())
                && !MockitoInternals.isMock(result);
    }

    private void openFor(FutureWatch future) {
        open(entry -> entry.recording, false, future::look).forEach(future::reportTo);
    }

    /** A publisher may outlive the test or the start-up that made it. Its later runs count for the test that is running. */
    private static Recording recordingOfSubscriber(Entry entry) {
        Recording own = entry.recording;
        Recording now = own.world().isTest() && !own.world().isClosed()
                ? own.target().recordingIn(own.world())
                : own.target().recordingForOutcome();
        return now != null && now.followsResults() && !now.isStopped() && now.logs(entry.call.signature()) ? now : own;
    }

    private List<Outcome> open(Function<Entry, Recording> owner, boolean isFlux, Consumer<Outcome> refresh) {
        List<Outcome> opened = new ArrayList<>(1);
        for (Entry entry : entries) {
            Recording recording = owner.apply(entry);
            World world = recording.world();
            Outcome outcome = world.isClosed()
                    ? null
                    : new Outcome(entry.call, recording.log(), world.nextSequence(), isFlux, refresh);
            if (outcome != null && recording.log().addOutcome(outcome)) {
                if (recording.log() == entry.call.log()) {
                    entry.outcomes.add(outcome);
                }
                recording.observe(outcome);
                recording.log().wake();
                opened.add(outcome);
            }
        }
        return opened;
    }
}
