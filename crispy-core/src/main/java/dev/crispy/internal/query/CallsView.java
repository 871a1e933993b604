package dev.crispy.internal.query;

import dev.crispy.api.Calls;
import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Stub;
import dev.crispy.api.Times;
import dev.crispy.api.Trace;
import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.ArgumentPattern;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.match.TransactionRestriction;
import dev.crispy.internal.call.report.CallTrace;
import dev.crispy.internal.call.report.CheckedCalls;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.world.TransactionSource;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.query.bind.PendingMatchers;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A selection of calls as the user sees it. */
final class CallsView<R extends @Nullable Object> extends AbstractStubbing<R> implements Calls<R> {
    private final UnusedSelection unused;

    private final PendingMatchers.Mark start;

    CallsView(CallChain chain, PendingMatchers.Mark start) {
        this(chain, new UnusedSelection(chain), start);
    }

    private CallsView(CallChain chain, UnusedSelection unused, PendingMatchers.Mark start) {
        super(chain);
        this.unused = unused;
        this.start = start;
    }

    @Override
    public Calls<R> with(@Nullable Object @Nullable ... arguments) {
        return ReentryGuard.call(() -> {
            WrittenArguments written = PendingMatchers.ofThisThread().placeIn(arguments, start);
            Selection narrowed = chain.last().with(new ArgumentPattern.Written(written));

            String problem = narrowed.reachable().isEmpty() ? obstacleToMatching(narrowed, chain.receiverName()) : null;
            if (problem != null) {
                throw new CrispyException(problem);
            }
            return narrowedTo(narrowed);
        });
    }

    @Override
    public Calls<R> withAnyArguments() {
        return narrowedTo(chain.last().with(null));
    }

    @Override
    public Calls<R> where(Predicate<ReceivedMessage> condition) {
        return ReentryGuard.call(() -> narrowedTo(chain.last().where(Require.notNull(condition, "the condition"))));
    }

    @Override
    public Calls<R> within(Trace trace) {
        return ReentryGuard.call(() -> {
            if (!(Require.notNull(trace, "the trace") instanceof CallTrace own)
                    || !own.isOf(chain.root().recording().world())) {
                throw new CrispyException(
                        "Cannot select " + this
                                + " within that trace: it is not from this test, or from before a reset, so it has none of these calls. Make it with CrispyWorld.trace(...) in this test.");
            }
            return narrowedTo(chain.last().restrictedBy(own.asRestriction()));
        });
    }

    @Override
    public Calls<R> inTransaction() {
        return restrictedBy(TransactionRestriction.INSIDE);
    }

    @Override
    public Calls<R> outsideTransaction() {
        return restrictedBy(TransactionRestriction.OUTSIDE);
    }

    @Override
    public Calls<R> committed() {
        return restrictedBy(TransactionRestriction.COMMITTED);
    }

    @Override
    public Calls<R> rolledBack() {
        return restrictedBy(TransactionRestriction.ROLLED_BACK);
    }

    @Override
    public Calls<R> outcomes() {
        return ReentryGuard.call(() -> {
            Selection outcomes =
                    chain.last().isOfOutcomes() ? chain.last() : chain.last().outcomes();
            LogPreconditions.requirePromises(outcomes, chain.lastType(), chain.receiverName());
            if (chain.links().isEmpty()) {
                LogPreconditions.requireFollowed(chain.root().recording(), outcomes);
            }
            return narrowedTo(outcomes);
        });
    }

    @Override
    public int count() {
        return ReentryGuard.call(() -> allMatching().size());
    }

    @Override
    public List<ReceivedMessage> messages() {
        return ReentryGuard.call(() -> List.copyOf(allMatching()));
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
        ReentryGuard.run(() -> {
            PendingMatchers.ofThisThread().requireNone();
            cover(verified(Require.notNull(times, "the number of times")));
        });
    }

    @Override
    public void verifyAfter(Duration duration, Times times) {
        ReentryGuard.run(() -> {
            PendingMatchers.ofThisThread().requireNone();
            new CallAwaiter(use(), duration)
                    .untilMoreThan(Require.notNull(times, "the number of times").max());
            verify(times);
        });
    }

    @Override
    public <A> A argument(Class<A> type) {
        return ReentryGuard.call(() -> pick(type, () -> verified(Times.once())).get(0));
    }

    @Override
    public <A> List<A> arguments(Class<A> type) {
        return ReentryGuard.call(() -> pick(type, this::allMatching));
    }

    @Override
    public <A> A argument(int index, Class<A> type) {
        return ReentryGuard.call(
                () -> pick(index, type, () -> verified(Times.once())).get(0));
    }

    @Override
    public <A> List<A> arguments(int index, Class<A> type) {
        return ReentryGuard.call(() -> pick(index, type, this::allMatching));
    }

    @Override
    public Calls<R> expect(Times times) {
        ReentryGuard.run(() -> {
            CountExpectation.declare(use(), Require.notNull(times, "the number of times"));
            if (times.max() < Integer.MAX_VALUE) {
                checkForLowCount();
            }
        });
        return this;
    }

    @Override
    public ReceivedMessage await(Duration timeout) {
        return ReentryGuard.call(() -> await(1, timeout).get(0));
    }

    @Override
    public List<ReceivedMessage> await(int count, Duration timeout) {
        return ReentryGuard.call(() -> {
            List<Call> calls = new CallAwaiter(use(), timeout).untilFinished(count);
            calls.forEach(chain.last()::capture);
            ChainResolver.captureLinks(chain, calls);
            return List.copyOf(cover(calls));
        });
    }

    @Override
    public String toString() {
        return ReentryGuard.call(() -> chain.last().describe(chain.receiverName()));
    }

    @Override
    Stub<R> add(StubView.Sequence sequence) {
        return StubView.<R>draft(use(), sequence).install();
    }

    /** Why no call can have the selection's arguments; null if one can. */
    static @Nullable String obstacleToMatching(Selection selection, String spy) {
        // Any arguments are possible for a constructor, since a subclass of the spied type may declare its own.
        return !selection.reachable().isEmpty() || Signature.NEW.equals(selection.name())
                ? null
                : "Cannot select " + selection.describe(spy)
                        + ": no call can have these arguments. Give arguments for "
                        + selection.methods().stream()
                                .map(Signature::toString)
                                .sorted()
                                .limit(10)
                                .collect(Collectors.joining(" or "))
                        + ".";
    }

    private Calls<R> restrictedBy(TransactionRestriction restriction) {
        return ReentryGuard.call(() -> {
            Selection narrowed = chain.last().restrictedBy(restriction);
            // A statement's transaction is known from its connection, whatever manager the context has.
            if (chain.root().isOfStatements()) {
                return narrowedTo(narrowed);
            }
            TransactionSource source = chain.root().recording().world().transactions();
            String obstacle = source == null
                    ? "Crispy sees only the transactions of a Spring test's context. Make this a Spring test, such as a @SpringBootTest."
                    : source.obstacle().get();
            if (obstacle != null) {
                throw new CrispyException("Cannot select " + narrowed.describe(chain.receiverName()) + ": " + obstacle);
            }
            return narrowedTo(narrowed);
        });
    }

    private Calls<R> narrowedTo(Selection selection) {
        return new CallsView<>(chain.endingIn(selection), unused, start);
    }

    /** Notes that the selection has been put to use. */
    CallChain use() {
        unused.use();
        return chain;
    }

    /** Marks the calls, and the links of the chain that led to them, as covered for {@code verifyNoOtherCalls}. */
    List<Call> cover(List<Call> calls) {
        calls.forEach(call -> call.mark(Call.COVERED));
        if (!calls.isEmpty()) {
            ChainResolver.coverLinks(chain);
        }
        return calls;
    }

    private <A> List<A> pick(Class<A> type, Supplier<List<Call>> calls) {
        TypedArguments.requirePossible(use().last(), Require.notNull(type, "the type"), this::toString);
        return cover(calls.get()).stream()
                .map(call -> TypedArguments.of(call, type, chain::receiverName))
                .toList();
    }

    private <A> List<A> pick(int index, Class<A> type, Supplier<List<Call>> calls) {
        TypedArguments.requirePossibleAt(index, use().last(), Require.notNull(type, "the type"), this::toString);
        return cover(calls.get()).stream()
                .<A>map(call -> call.argument(index, type))
                .toList();
    }

    CheckedCalls evidence() {
        List<Recording> recordings = ChainResolver.ends(use());
        List<Call> calls = new ArrayList<>();
        List<Call> outcomes = new ArrayList<>();
        for (Recording recording : recordings) {
            LogPreconditions.require(recording, chain.last());
            LogPreconditions.requireProofOfAbsence(recording, chain.last().reachable());
            calls.addAll(recording.calls(0));
            if (chain.last().isOfOutcomes()) {
                outcomes.addAll(recording.log().outcomes());
            }
        }
        if (recordings.size() > 1) {
            calls.sort(Comparator.comparingInt(Call::sequence));
            outcomes.sort(Comparator.comparingInt(Call::sequence));
        }
        return new CheckedCalls(
                chain.distinctReceiverName(),
                chain.last(),
                calls,
                chain.last().isOfOutcomes() ? outcomes : calls,
                () -> recordings.size() == 1 ? recordings.get(0).hint(chain.last()) : "");
    }

    private List<Call> allMatching() {
        List<Call> matching = matching(evidence());
        checkForLowCount();
        return matching;
    }

    private void checkForLowCount() {
        if (chain.links().isEmpty()) {
            LogPreconditions.checkForLowCount(chain.root().recording(), chain.last());
        }
    }

    private List<Call> verified(Times times) {
        CheckedCalls evidence = evidence();
        if (times.max() < Integer.MAX_VALUE) {
            checkForLowCount();
        }
        List<Call> matching = matching(evidence);
        if (matching.size() < times.min() && chain.links().isEmpty()) {
            LogPreconditions.requireCountable(chain.root().recording());
        }
        if (matching.size() < times.min() || matching.size() > times.max()) {
            throw evidence.wrongCount(times, matching.size(), matching, "");
        }
        return matching;
    }

    private List<Call> matching(CheckedCalls evidence) {
        List<Call> matching = new ArrayList<>();
        for (Call call : evidence.entries()) {
            if (evidence.selection().matches(call)) {
                matching.add(call);
                evidence.selection().capture(call);
            }
        }
        ChainResolver.captureLinks(chain, matching);
        return matching;
    }
}
