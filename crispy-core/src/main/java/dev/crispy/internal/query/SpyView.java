package dev.crispy.internal.query;

import dev.crispy.api.CallPattern;
import dev.crispy.api.Calls;
import dev.crispy.api.CrispyException;
import dev.crispy.api.QueryPattern;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Spy;
import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.Warnings;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.ArgumentPattern;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.report.CallPrinter;
import dev.crispy.internal.call.spy.MethodNames;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.query.bind.PendingMatchers;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A spy as the user sees it. It keeps nothing: each question goes to the recording of the asking test. */
class SpyView<T> implements Spy<T> {
    final SpyTarget target;

    SpyView(SpyTarget target) {
        this.target = target;
    }

    @Override
    public boolean received(String method, @Nullable Object @Nullable ... arguments) {
        return count(null, method, arguments, /* needsAll= */ false) > 0;
    }

    @Override
    public boolean receivedOnce(String method, @Nullable Object @Nullable ... arguments) {
        return countReceived(method, arguments) == 1;
    }

    @Override
    public int countReceived(String method, @Nullable Object @Nullable ... arguments) {
        return count(null, method, arguments, /* needsAll= */ true);
    }

    @Override
    public List<ReceivedMessage> receivedMessages() {
        return ReentryGuard.call(() -> {
            LogPreconditions.requireCountable(target.recording());
            return List.copyOf(target.recording().calls(0));
        });
    }

    @Override
    public Spy<T> stub(String method, @Nullable Object value) {
        return stub(Collections.singletonMap(method, value));
    }

    @Override
    public Spy<T> stub(Map<String, ?> values) {
        ReentryGuard.run(() -> {
            Require.notNull(values, "the map of stubs").entrySet().stream()
                    .map(entry -> {
                        CallChain chain = CallChain.byName(target, entry.getKey(), "stub");
                        return StubView.<Object>draft(
                                chain, StubView.Sequence.returning(Collections.singletonList(entry.getValue()), chain));
                    })
                    .toList()
                    .forEach(StubView::install);
        });
        return this;
    }

    @Override
    public Spy<T> unstub(String method) {
        ReentryGuard.run(() -> {
            CallChain chain = CallChain.byName(target, method, "unstub");
            for (Recording recording : ChainResolver.stubbedEnds(chain)) {
                recording.stubs().stream()
                        .filter(stub -> stub.selection().name() != null
                                && stub.selection().methods().stream()
                                        .anyMatch(each ->
                                                each.isNamed(chain.last().name())))
                        .forEach(recording::drop);
            }
        });
        return this;
    }

    @Override
    public void stop() {
        ReentryGuard.run(() -> target.recording().stop());
    }

    @Override
    public void restart() {
        ReentryGuard.run(() -> target.recording().restart());
    }

    @Override
    public Calls<Object> on(String method) {
        return select(() -> CallChain.byName(target, method, "select"));
    }

    @Override
    public Calls<Object> on(CallPattern<T> call) {
        return select(() -> LambdaRecorder.of(target, Require.notNull(call, "the lambda")));
    }

    @Override
    public <R extends @Nullable Object> Calls<R> when(QueryPattern<T, R> call) {
        return select(() -> LambdaRecorder.<T>of(target, Require.notNull(call, "the lambda")::on));
    }

    @Override
    public Calls<Object> onAnyMethod() {
        return select(() -> CallChain.toAnyMethod(target));
    }

    @Override
    public String toString() {
        return ReentryGuard.call(() -> {
            Recording recording = target.findRecording();
            return recording == null
                    ? "Spy of " + target.nameUnder(Settings.DEFAULT) + ", not in use"
                    : "Spy of " + recording.name()
                            + CallPrinter.history(
                                    recording.name(), recording.log().kept(0));
        });
    }

    private static <R extends @Nullable Object> Calls<R> select(Supplier<CallChain> chain) {
        return ReentryGuard.call(() -> {
            PendingMatchers.Mark start = PendingMatchers.ofThisThread().begin();
            return new CallsView<>(chain.get(), start);
        });
    }

    /**
     * Counts the calls with these arguments. A null receiver counts the calls to any instance.
     *
     * @param needsAll false if it only matters whether there is one
     */
    final int count(
            @Nullable Object receiver, String method, @Nullable Object @Nullable [] arguments, boolean needsAll) {
        return ReentryGuard.call(() -> {
            PendingMatchers matchers = PendingMatchers.ofThisThread();
            // A query without arguments may itself compute an argument of another selection, so leave that selection's
            // matchers pending.
            WrittenArguments wanted = matchers.placeIn(
                    arguments,
                    arguments != null && arguments.length == 0 && !matchers.isPlaceholder(arguments)
                            ? matchers.begin()
                            : null);
            Recording recording = target.recording();
            List<Signature> overloads = MethodNames.find(target, Require.notNull(method, "a method name"));
            MethodNames.requireVisible(target, recording.settings(), overloads, "check");
            Selection selection = Selection.named(method, overloads)
                    .with(wanted.isEmpty() ? null : new ArgumentPattern.Written(wanted));
            if (!overloads.isEmpty()) {
                refuseIfImpossible(recording, selection);
            }
            int count = 0;
            boolean isInLog = false;
            for (Call call : recording.calls(0)) {
                if (call.isNamed(method)) {
                    isInLog = true;
                    if ((receiver == null || call.receiver() == receiver) && selection.matches(call)) {
                        selection.capture(call);
                        count++;
                    }
                }
            }
            if (needsAll || count == 0) {
                LogPreconditions.requireCountable(recording);
            }
            if (!isInLog) {
                LogPreconditions.requireProofOfAbsence(recording, overloads);
                warnIfNeverLogged(recording, method, overloads);
            }
            return count;
        });
    }

    private void warnIfNeverLogged(Recording recording, String method, List<Signature> overloads) {
        String problem = overloads.isEmpty()
                ? MethodNames.unknown(target, method, "check")
                : LogPreconditions.obstacleToLogging(recording, overloads);
        if (problem != null) {
            warnUnlessStrict(recording, problem);
        }
    }

    /**
     * Handles arguments that fit no overload. As in the Ruby gem, plain values only get a warning and count as not
     * received. It throws for matchers, and for values that Java would widen in a real call.
     */
    private void refuseIfImpossible(Recording recording, Selection selection) {
        String problem = CallsView.obstacleToMatching(selection, recording.name());
        if (problem != null && selection.arguments() instanceof ArgumentPattern.Written written) {
            if (written.hasMatchers() || selection.methods().stream().anyMatch(written::isWidenedBy)) {
                throw new CrispyException(problem);
            }
            warnUnlessStrict(recording, problem);
        }
    }

    private static void warnUnlessStrict(Recording recording, String problem) {
        if (recording.isStrict()) {
            throw new CrispyException(problem);
        }
        Warnings.log(problem + " The answer is that it was not received; crispy.strict=true makes this an error.");
    }
}
