package dev.crispy.internal.query;

import dev.crispy.internal.log.Call;
import dev.crispy.internal.log.Callers;
import dev.crispy.internal.match.Selection;
import dev.crispy.internal.report.CheckedCalls;
import dev.crispy.internal.spy.CallObserver;
import dev.crispy.internal.spy.Recording;
import dev.crispy.internal.world.Ownership;
import dev.crispy.internal.world.World;
import dev.crispy.internal.world.WorldResource;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** A check that is declared now, hears later calls as they are made, and is judged when its world ends. */
abstract class Expectation implements WorldResource {
    /** One selection that is listened for, on the spy at the end of its chain. */
    final class Step implements CallObserver {
        final Selection selection;
        private final Recording recording;
        private final String spy;
        private final int start;
        private final Queue<Call> matching = new ConcurrentLinkedQueue<>();

        private Step(CallChain chain) {
            this.selection = chain.last();
            this.spy = chain.receiverName();
            this.recording = ChainResolver.build(chain, owner, new ArrayList<>());
            this.start = recording.log().size();
        }

        @Override
        public World owner() {
            return owner;
        }

        @Override
        public void observe(Call call) {
            if (selection.matches(call)) {
                matching.add(call);
                selection.capture(call);
            }
        }

        @Override
        public void markCovered() {
            covered().forEach(call -> call.mark(Call.COVERED));
        }

        private Recording currentRecording() {
            return Objects.requireNonNullElse(recording.target().findRecording(), recording);
        }

        List<Call> heard() {
            return matching.stream().filter(call -> !call.is(Call.RETRACTED)).toList();
        }

        /** Shows the calls since the declaration. */
        CheckedCalls evidence() {
            Recording now = currentRecording();
            return new CheckedCalls(spy, selection, now.log().kept(now == recording ? start : 0), now.hint());
        }
    }

    final List<Step> steps = new ArrayList<>();
    final String declaration = "\n  expected at " + Callers.describe(Callers.ofApi());
    private final World owner = Ownership.ofStub();

    /** The calls so far that this check answers for. */
    abstract List<Call> covered();

    /** Throws if the calls so far fail the check. */
    abstract void judge();

    final void declare(List<CallChain> chains) {
        chains.forEach(chain -> ChainResolver.stubbedEnds(chain)
                .forEach(recording -> LogPreconditions.require(recording, chain.last())));
        chains.forEach(chain -> steps.add(new Step(chain)));
        steps.forEach(step -> step.recording.target().observers().add(step));
        owner.keep(this);
    }

    @Override
    public final void verify() {
        for (Step step : steps) {
            Recording now = step.currentRecording();
            now.requireComplete();
            if (step.matching.isEmpty()) {
                LogPreconditions.requireProofOfAbsence(now, step.selection.reachable());
            }
        }
        judge();
    }

    @Override
    public final void undo() {
        steps.forEach(step -> step.recording.target().observers().remove(step));
    }
}
