package dev.crispy.internal.query;

import dev.crispy.api.Calls;
import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Stub;
import dev.crispy.api.Times;
import dev.crispy.internal.argument.WrittenArguments;
import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.match.ArgumentPattern;
import dev.crispy.internal.match.Selection;
import dev.crispy.internal.report.CheckedCalls;
import dev.crispy.internal.spy.Recording;
import dev.crispy.internal.spy.Require;
import dev.crispy.internal.type.Signature;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A selection of calls as the user sees it. */
final class CallsView<R extends @Nullable Object> extends AbstractStubbing<R> implements Calls<R> {
    CallsView(CallChain chain) {
        super(chain);
    }

    @Override
    public Calls<R> with(@Nullable Object @Nullable ... arguments) {
        return ReentryGuard.call(() -> {
            WrittenArguments written = new WrittenArguments(arguments);
            Selection narrowed = chain.last().with(new ArgumentPattern.Written(written));
            // The subclasses of a type have constructors of their own.
            if (narrowed.reachable().isEmpty() && !Signature.NEW.equals(narrowed.name())) {
                throw new CrispyException("Cannot select " + narrowed.describe(chain.receiverName())
                        + ": no call can have these arguments. Give arguments for "
                        + narrowed.methods().stream()
                                .map(Signature::toString)
                                .sorted()
                                .limit(10)
                                .collect(Collectors.joining(" or "))
                        + ".");
            }
            return new CallsView<>(chain.endingIn(narrowed));
        });
    }

    @Override
    public Calls<R> withAnyArguments() {
        return new CallsView<>(chain.endingIn(chain.last().with(null)));
    }

    @Override
    public Calls<R> where(Predicate<ReceivedMessage> condition) {
        return ReentryGuard.call(
                () -> new CallsView<>(chain.endingIn(chain.last().where(Require.notNull(condition, "the condition")))));
    }

    @Override
    public int count() {
        return ReentryGuard.call(() -> matching(evidence()).size());
    }

    @Override
    public List<ReceivedMessage> messages() {
        return ReentryGuard.call(() -> List.copyOf(matching(evidence())));
    }

    @Override
    public ReceivedMessage first() {
        return ReentryGuard.call(() -> verified(Times.atLeast(1)).get(0));
    }

    @Override
    public ReceivedMessage last() {
        return ReentryGuard.call(() -> {
            List<Call> calls = verified(Times.atLeast(1));
            return calls.get(calls.size() - 1);
        });
    }

    @Override
    public void verify() {
        verify(Times.atLeast(1));
    }

    @Override
    public void verify(Times times) {
        ReentryGuard.run(() -> verified(Require.notNull(times, "the number of times")));
    }

    @Override
    public Calls<R> expect(Times times) {
        ReentryGuard.run(() -> CountExpectation.declare(chain, Require.notNull(times, "the number of times")));
        return this;
    }

    @Override
    public ReceivedMessage await(Duration timeout) {
        return ReentryGuard.call(() -> await(1, timeout).get(0));
    }

    @Override
    public List<ReceivedMessage> await(int count, Duration timeout) {
        return ReentryGuard.call(() -> new CallAwaiter(chain, count, timeout).untilDone());
    }

    @Override
    public String toString() {
        return ReentryGuard.call(() -> chain.last().describe(chain.receiverName()));
    }

    @Override
    Stub<R> add(StubView.Sequence sequence) {
        return StubView.<R>draft(chain, sequence).install();
    }

    CheckedCalls evidence() {
        List<Recording> recordings = ChainResolver.ends(chain);
        List<Call> calls = new ArrayList<>();
        for (Recording recording : recordings) {
            LogPreconditions.require(recording, chain.last());
            LogPreconditions.requireProofOfAbsence(recording, chain.last().reachable());
            calls.addAll(recording.calls(0));
        }
        if (recordings.size() > 1) {
            calls.sort(Comparator.comparingInt(Call::sequence));
        }
        return new CheckedCalls(
                chain.receiverName(),
                chain.last(),
                calls,
                recordings.size() == 1 ? recordings.get(0).hint() : "");
    }

    private List<Call> verified(Times times) {
        CheckedCalls evidence = evidence();
        List<Call> matching = matching(evidence);
        if (matching.size() < times.min() || matching.size() > times.max()) {
            throw evidence.wrongCount(times, matching.size(), matching, "");
        }
        return matching;
    }

    private static List<Call> matching(CheckedCalls evidence) {
        List<Call> matching = new ArrayList<>();
        for (Call call : evidence.calls()) {
            if (evidence.selection().matches(call)) {
                matching.add(call);
            }
        }
        return matching;
    }
}
