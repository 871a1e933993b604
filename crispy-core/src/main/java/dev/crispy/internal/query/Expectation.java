package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.Outcome;
import dev.crispy.internal.call.match.Restriction;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.report.CheckedCalls;
import dev.crispy.internal.call.spy.CallObserver;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.stub.StubRule;
import dev.crispy.internal.call.world.Ownership;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.call.world.WorldResource;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.query.bind.PendingMatchers;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A check that is declared in advance. It observes the calls that follow, and is verified when its world ends. */
abstract class Expectation implements WorldResource {
    /** One selection that is listened for, on the spy at the end of its chain. */
    final class Step implements CallObserver {
        final Selection selection;
        private final Supplier<String> spy;
        private final StubbedChain stubbed;
        private final Queue<Call> matching = new ConcurrentLinkedQueue<>();

        private final Queue<End> ends = new ConcurrentLinkedQueue<>();

        private Step(CallChain chain) {
            this.selection = chain.last();
            this.spy = chain.distinctReceiverName();
            this.stubbed = new StubbedChain(chain, owner, StubRule.now(), this::listenTo);
        }

        private Runnable listenTo(SpyTarget target) {
            Recording recording = target.findRecording();
            ends.add(new End(
                    target, recording, recording == null ? 0 : recording.log().size()));
            target.observers().add(this);
            return () -> target.observers().remove(this);
        }

        @Override
        public World owner() {
            return owner;
        }

        @Override
        public void observe(Call call) {
            // Restrictions, and the conditions on an outcome, are evaluated at verification, when it is known how
            // things ended.
            if (selection.isOfOutcomes()
                    ? call instanceof Outcome
                    : !(call instanceof Outcome) && selection.matchesConditions(call)) {
                matching.add(call);
                if (isDecidedAtOnce()) {
                    selection.capture(call);
                }
            }
        }

        private boolean isDecidedAtOnce() {
            return !selection.isOfOutcomes() && selection.restrictions().isEmpty();
        }

        @Override
        public void markCovered() {
            covered().forEach(call -> call.mark(Call.COVERED));
        }

        private List<Recording> recordings() {
            return ends.stream().map(End::now).filter(Objects::nonNull).toList();
        }

        List<Call> heard() {
            List<Call> heard = matching.stream()
                    .filter(call -> !call.is(Call.RETRACTED)
                            && (selection.isOfOutcomes()
                                    ? selection.matches(call)
                                    : selection.unmetRestriction(call) == null))
                    .toList();
            heard.forEach(selection::capture);
            return heard;
        }

        /** The calls since the declaration, for a failure message. */
        CheckedCalls evidence() {
            List<Call> calls = ends.stream()
                    .flatMap(End::calls)
                    .sorted(Comparator.comparingInt(Call::sequence))
                    .toList();
            return new CheckedCalls(
                    spy,
                    selection,
                    calls,
                    selection.isOfOutcomes() ? List.copyOf(matching) : calls,
                    () -> recordings().stream()
                            .map(recording -> recording.hint(selection))
                            .findFirst()
                            .orElse(""));
        }
    }

    private record End(SpyTarget target, @Nullable Recording first, int start) {
        @Nullable
        Recording now() {
            Recording current = target.findRecording();
            return current == null ? first : current;
        }

        Stream<Call> calls() {
            Recording now = now();
            return now == null ? Stream.empty() : now.log().kept(now == first ? start : 0).stream();
        }
    }

    final List<Step> steps = new ArrayList<>();
    final String declaration = "\n  expected at " + Callers.describe(Callers.ofApi());
    private final World owner = Ownership.ofStub();
    private volatile boolean isChecked;

    /** The calls that this expectation has matched so far. */
    abstract List<Call> covered();

    /** Throws if the calls so far fail the check. */
    abstract void judge();

    final void declare(List<CallChain> chains) {
        PendingMatchers.ofThisThread().requireNone();
        for (CallChain chain : chains) {
            if (!chain.last().restrictions().stream().allMatch(Restriction::admitsLaterCalls)) {
                throw new CrispyException("Cannot expect " + chain.last().describe(chain.receiverName())
                        + ": an expectation counts later calls, and the trace is over. Use verify(...).");
            }
        }
        chains.forEach(chain -> ChainResolver.stubbedEnds(chain)
                .forEach(recording -> LogPreconditions.require(recording, chain.last())));
        chains.forEach(chain -> steps.add(new Step(chain)));
        steps.forEach(step -> step.stubbed.install());
        owner.keep(this);
    }

    @Override
    public final boolean endsWithItsTest() {
        return true;
    }

    @Override
    public final @Nullable String uncheckedDeclaration() {
        return isChecked ? null : declaration;
    }

    @Override
    public final void verify() {
        isChecked = true;
        for (Step step : steps) {
            for (Recording now : step.recordings()) {
                now.requireComplete();
                if (step.selection.isOfOutcomes()) {
                    LogPreconditions.requireFollowed(now, step.selection);
                }
                if (step.matching.isEmpty()) {
                    LogPreconditions.requireProofOfAbsence(now, step.selection.reachable());
                }
            }
        }
        judge();
    }

    @Override
    public final void undo() {
        steps.forEach(step -> step.stubbed.remove());
    }
}
