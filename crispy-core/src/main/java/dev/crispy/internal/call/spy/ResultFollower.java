package dev.crispy.internal.call.spy;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.call.async.Futures;
import dev.crispy.internal.call.async.Publishers;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.FollowedResult;
import dev.crispy.internal.call.log.Outcome;
import dev.crispy.internal.jvm.type.Promise;
import dev.crispy.internal.mockito.MockitoInternals;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Follows the future or the publisher that one call returns, for the logs that have the call. */
final class ResultFollower {
    private record Entry(Recording recording, Call call, Queue<Outcome> outcomes) {}

    private final Promise promise;
    private final List<Entry> entries = new ArrayList<>(1);

    ResultFollower(Promise promise) {
        this.promise = promise;
    }

    static boolean isWanted(Promise promise, Recording recording) {
        return promise == Promise.FUTURE || (promise.isWatchable() && recording.followsResults());
    }

    void add(Recording recording, Call call) {
        entries.add(new Entry(recording, call, new ConcurrentLinkedQueue<>()));
    }

    /** Whether the caller must get another object than the method returns. */
    boolean replacesResult() {
        return promise.isWatchable();
    }

    /**
     * What to store as the call's result: a {@link FollowedResult} if it can be followed, otherwise the result itself.
     */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Object entryFor(Call call, @Nullable Object result) {
        for (Entry entry : entries) {
            if (entry.call == call && result != null && canFollow(result)) {
                return new FollowedResult(
                        result,
                        promise == Promise.FUTURE ? "future" : Publishers.isMono(result) ? "Mono" : "Flux",
                        entry.outcomes);
            }
        }
        return result;
    }

    /** Begins to follow a future. */
    void returned(@Nullable Object result) {
        if (promise == Promise.FUTURE && result instanceof CompletionStage<?> stage && canFollow(stage)) {
            open(false, outcome -> Futures.look(stage, outcome)).forEach(outcome -> Futures.follow(stage, outcome));
        }
    }

    /** The result to hand to the caller. A publisher is wrapped, so that its subscriptions are seen. */
    @Nullable
    Object watched(@Nullable Object result) {
        return result == null || !replacesResult()
                ? result
                : ReentryGuard.call(
                        () -> Publishers.watch(result, () -> open(!Publishers.isMono(result), unused -> {})));
    }

    /**
     * False for a future that is a double or a mock. Adding a callback to it would be logged as a call, and the
     * callback would never run.
     */
    private boolean canFollow(Object result) {
        return replacesResult()
                || (result instanceof CompletionStage
                        && !ClassOrigins.isProxy(result.getClass())
                        && !MockitoInternals.isMock(result));
    }

    private List<Outcome> open(boolean hasElements, Consumer<Outcome> refresh) {
        List<Outcome> opened = new ArrayList<>(1);
        for (Entry entry : entries) {
            Recording recording = entry.recording;
            if (!recording.world().isClosed() && recording.log().admitsOutcomeOf(entry.call)) {
                Outcome outcome = new Outcome(
                        entry.call, recording.log(), recording.world().nextSequence(), hasElements, refresh);
                entry.outcomes.add(outcome);
                recording.observe(outcome);
                recording.log().wake();
                opened.add(outcome);
            }
        }
        return opened;
    }
}
