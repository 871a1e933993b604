package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Spy;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.report.NamedCall;
import dev.crispy.internal.call.spy.CallObserver;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.SelfCalls;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.query.bind.PendingMatchers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/** Finds the calls that no check has covered. */
public final class OtherCalls {
    private OtherCalls() {}

    public static void verifyNone(Spy<?>[] spies) {
        if (Require.notNull(spies, "the spies").length == 0) {
            throw new CrispyException(
                    "Cannot check the other calls of no spies. Give them, as in verifyNoOtherCalls(spy(a), spy(b)).");
        }
        PendingMatchers.ofThisThread().requireNone();
        List<Recording> recordings = Arrays.stream(spies)
                .map(spy -> targetOf(spy).recording())
                .distinct()
                .toList();
        List<NamedCall> others = new ArrayList<>();
        for (Recording recording : recordings) {
            LogPreconditions.require(recording, Selection.anyOf(List.of()));
            LogPreconditions.requireCountable(recording);
            Arrays.stream(recording.target().observers().all())
                    .filter(observer -> observer.owner().covers(recording.world()))
                    .forEach(CallObserver::markCovered);
            List<Call> uncovered = recording.calls(0).stream()
                    .filter(call -> !call.is(Call.COVERED) && !SelfCalls.isOnThis(call))
                    .toList();
            if (!uncovered.isEmpty()) {
                String spy = recording.distinctName();
                uncovered.forEach(call -> others.add(new NamedCall(spy, call)));
            }
        }
        if (!others.isEmpty()) {
            others.sort(Comparator.comparingInt(other -> other.call().sequence()));
            throw NamedCall.unexpected(
                    recordings.stream().map(Recording::distinctName).toList(), others);
        }
    }

    /** The target behind a spy. A double that implements {@link Spy} may be passed as its own spy. */
    private static SpyTarget targetOf(Spy<?> spy) {
        SpyTarget target = spy instanceof SpyView<?> view ? view.target : SpyTargets.of(Require.notNull(spy, "a spy"));
        if (target == null) {
            throw new CrispyException("Cannot check the other calls of " + ValueText.of(spy)
                    + ": Crispy did not make it. Pass what spy(...) returns.");
        }
        return target;
    }
}
