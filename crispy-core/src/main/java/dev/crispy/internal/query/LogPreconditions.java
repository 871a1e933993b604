package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.match.Selection;
import dev.crispy.internal.spy.Recording;
import dev.crispy.internal.type.Signature;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Refuses to read a log that could give a wrong answer about a selection. */
final class LogPreconditions {
    private LogPreconditions() {}

    static void require(Recording recording, Selection selection) {
        if (recording.isStopped()) {
            throw new CrispyException(
                    "Cannot check " + selection.describe(recording.name())
                            + ": the spy is stopped, by stop() or by a ...WithReceiver query, so calls may be missing. Call restart() first.");
        }
        String problem = selection.name() == null ? null : notLogged(recording, selection.methods());
        if (problem != null) {
            throw new CrispyException(problem);
        }
    }

    /** Refuses to report that there was no call, if such calls would not have been seen. */
    static void requireProofOfAbsence(Recording recording, List<Signature> overloads) {
        for (Signature method : overloads) {
            String reason = recording.target().whyAbsenceIsUnproven(method, recording.settings());
            if (reason == null
                    || recording.calls(0).stream()
                            .anyMatch(call -> call.signature().isSameMethod(method))) {
                return;
            }
        }
        if (!overloads.isEmpty()) {
            throw new CrispyException("Cannot check " + recording.name() + "." + overloads.get(0) + ": "
                    + recording.target().whyAbsenceIsUnproven(overloads.get(0), recording.settings()));
        }
    }

    /** Null if some overload is logged. */
    static @Nullable String notLogged(Recording recording, List<Signature> overloads) {
        for (Signature method : overloads) {
            if (recording.logs(method)) {
                return null;
            }
        }
        Signature method = overloads.get(0);
        return "Cannot check " + recording.name() + "." + method + ": "
                + (method.isObjectMethod()
                        ? "equals, hashCode and toString are logged only on request. Spy with only(\"" + method.name()
                                + "\")."
                        : "the spy leaves it out of the log. Take it off the except lists, or add it to only(...) or the pointcut.");
    }
}
