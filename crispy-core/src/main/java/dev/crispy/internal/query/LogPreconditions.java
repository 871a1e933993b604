package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.base.value.Warnings;
import dev.crispy.internal.call.async.Promises;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.Promise;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Refuses to read a log that could give a wrong answer about a selection. */
final class LogPreconditions {
    private static final String NOT_WATCHED =
            "this spy does not watch publishers. Use followResults(), followResults = true on the annotation, or crispy.follow-results=true.";

    private LogPreconditions() {}

    static void require(Recording recording, Selection selection) {
        if (recording.isStopped()) {
            throw new CrispyException(
                    "Cannot check " + selection.describe(recording.name())
                            + ": the spy is stopped, by stop() or by a ...WithReceiver query, so calls may be missing. Call restart() first.");
        }
        String problem = selection.name() == null ? null : obstacleToLogging(recording, selection.methods());
        if (problem != null) {
            throw new CrispyException(problem);
        }
        if (selection.isOfOutcomes()) {
            requireFollowed(recording, selection);
        }
    }

    /** Refuses the outcomes of methods that have none, or whose publishers cannot be watched. */
    static void requirePromises(Selection selection, SpyTarget target, String spy) {
        List<Signature> methods = selection.reachable();
        for (Signature method : methods) {
            if (target.promiseOf(method) == Promise.OTHER_PUBLISHER) {
                throw noOutcomes(
                        selection,
                        spy,
                        "a watched publisher would not be a "
                                + ValueText.nameOf(target.resultOf(method).raw()) + ", which "
                                + method
                                + " returns. Check the call, or spy on a method that returns a Mono or a Flux.");
            }
        }
        if (methods.stream().allMatch(method -> target.promiseOf(method) == Promise.NONE)) {
            throw noOutcomes(
                    selection,
                    spy,
                    "it returns neither a CompletionStage nor a publisher. Leave outcomes() out: the call has its result.");
        }
    }

    static void requireFollowed(Recording recording, Selection selection) {
        if (!recording.followsResults()
                && selection.reachable().stream()
                        .anyMatch(method -> recording.target().promiseOf(method).isWatchable())) {
            throw noOutcomes(selection, recording.name(), NOT_WATCHED);
        }
        for (Call call : recording.calls(0)) {
            Promise promise = call.signature().promise();
            boolean mustHaveOutcomes =
                    promise == Promise.FUTURE || (promise == Promise.UNDECLARED && selection.name() != null);
            Object result =
                    mustHaveOutcomes && call.isFinished() && call.followed() == null && selection.matchesArguments(call)
                            ? call.result()
                            : null;
            if (result != null) {
                throw noOutcomes(
                        selection,
                        recording.name(),
                        Promises.isPlainPublisher(result)
                                ? NOT_WATCHED
                                : call + " returned a " + Types.nameOf(result.getClass())
                                        + " that cannot be followed, as a real CompletionStage can. Read it from result().");
            }
        }
    }

    private static CrispyException noOutcomes(Selection selection, String spy, String obstacle) {
        return new CrispyException("Cannot select the outcomes of " + selection.describe(spy) + ": " + obstacle);
    }

    /** Refuses to report that there was no call, if such calls would not have been seen. */
    static void requireProofOfAbsence(Recording recording, List<Signature> overloads) {
        for (Signature method : overloads) {
            String obstacle = recording.target().obstacleToProvingAbsence(method, recording.settings());
            if (obstacle == null
                    || recording.calls(0).stream()
                            .anyMatch(call -> call.signature().isSameMethod(method))) {
                return;
            }
        }
        if (!overloads.isEmpty()) {
            throw new CrispyException("Cannot check " + recording.name() + "." + overloads.get(0) + ": "
                    + recording.target().obstacleToProvingAbsence(overloads.get(0), recording.settings()));
        }
    }

    /** Refuses to say how many calls there were at most, if the spy may have missed some. */
    static void requireCountable(Recording recording) {
        String obstacle = recording.target().obstacleToCounting();
        if (obstacle != null) {
            throw new CrispyException("Cannot count the calls to " + recording.name() + ": " + obstacle);
        }
    }

    /** Refuses, or warns once for each test and method, if the selected methods may have run more often than the log says. */
    static void checkForLowCount(Recording recording, Selection selection) {
        requireCountable(recording);
        for (Signature method : selection.name() == null ? List.<Signature>of() : selection.reachable()) {
            String doubt = recording.target().doubtAboutCount(method, recording.settings());
            if (doubt != null && recording.memory().putIfAbsent(method, doubt) == null) {
                Warnings.log("The count of " + recording.name() + "." + method + " may be too low: " + doubt);
            }
        }
    }

    /** Null if some overload is logged. */
    static @Nullable String obstacleToLogging(Recording recording, List<Signature> overloads) {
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
