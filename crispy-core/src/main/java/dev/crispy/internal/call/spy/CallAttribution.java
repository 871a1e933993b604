package dev.crispy.internal.call.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.world.Ownership;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.World;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides which test a call belongs to, when several tests run in parallel and the calling thread is not one of theirs.
 */
final class CallAttribution {
    private CallAttribution() {}

    static @Nullable Recording recordingForCall(SpyTarget target, InterceptedCall call, CallFilter filter) {
        List<Recording> candidates = candidates(target);
        Recording holder = holderAmong(candidates);
        for (Recording other : candidates) {
            if (other != holder && filter.counts(other.settings(), call) && other.mindsMissing(call.signature())) {
                other.missed(call.signature());
            }
        }
        return holder;
    }

    static @Nullable Recording recordingForApi(SpyTarget target, boolean isStranger) {
        World maker = Ownership.besideTheThreads();
        if (maker != null || !isStranger) {
            return maker == null ? null : target.recordingIn(maker);
        }
        List<Recording> candidates = candidates(target);
        Recording holder = holderAmong(candidates);
        if (holder == null && !candidates.isEmpty()) {
            throw new CrispyException(
                    "Cannot use the spy of " + candidates.get(0).name() + " on thread "
                            + ValueText.of(Thread.currentThread().getName())
                            + ": several running tests hold it. Use it on the test's own thread, or keep the tests apart with @ResourceLock.");
        }
        return holder;
    }

    static @Nullable Recording holderOf(SpyTarget target) {
        return holderAmong(candidates(target));
    }

    private static List<Recording> candidates(SpyTarget target) {
        List<Recording> recordings = TestTree.leaves().stream()
                .map(target::recordingIn)
                .filter(recording -> recording != null && recording.subscription.owner.covers(recording.world()))
                .toList();
        List<Recording> ofTests = recordings.stream()
                .filter(recording -> recording.world().isTest())
                .toList();
        return ofTests.isEmpty() ? recordings : ofTests;
    }

    private static @Nullable Recording holderAmong(List<Recording> candidates) {
        List<Recording> holders = candidates.size() == 1
                ? candidates
                : candidates.stream().filter(Recording::isClaimed).toList();
        return holders.size() == 1 ? holders.get(0) : null;
    }
}
