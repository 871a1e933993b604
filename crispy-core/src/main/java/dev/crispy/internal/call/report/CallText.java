package dev.crispy.internal.call.report;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.argument.snapshot.Snapshot;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.FollowedResult;
import dev.crispy.internal.call.log.Outcome;
import dev.crispy.internal.call.log.StatementCall;
import java.util.Arrays;

/** Prints how a call ended. */
final class CallText {

    private CallText() {}

    /** What follows the call itself on its line, as in {@code  -> Receipt[id=r-1]}. */
    static String ending(Call call) {
        String outcome = outcome(call);
        if (outcome.isEmpty()) {
            return "";
        }
        return (hasResult(call) ? " -> " : " ") + outcome;
    }

    /** The result, the exception, or nothing for a method that has no result. */
    static String outcome(Call call) {
        FollowedResult followed = call.followed();
        if (followed != null || call instanceof Outcome) {
            return followed != null ? followed.describe() : ((Outcome) call).describe();
        }
        if (!call.isFinished()) {
            return "(unfinished)";
        }
        if (call.thrown().isPresent()) {
            return "threw " + ValueText.of(call.thrown().get());
        }
        return hasResult(call) ? call.describeResult() : "";
    }

    /** Whether the call's line may show a value that has changed since. */
    static boolean mayHaveChanged(Call call) {
        try {
            FollowedResult followed = call.followed();
            return !call.isSnapshot()
                    && !(call instanceof StatementCall)
                    && (Arrays.stream(call.parameters(ArgumentView.IDENTITY)).anyMatch(Snapshot::canChange)
                            || (followed == null
                                    ? hasResult(call) && Snapshot.canChange(call.result())
                                    : followed.outcomes().stream().limit(1).anyMatch(Outcome::mayHaveChanged)));
        } catch (CrispyException noLongerKept) {
            return false;
        }
    }

    private static boolean hasResult(Call call) {
        return !(call instanceof Outcome)
                && call.isFinished()
                && call.thrown().isEmpty()
                && !call.signature().isConstructor()
                && !call.signature().isVoid();
    }
}
