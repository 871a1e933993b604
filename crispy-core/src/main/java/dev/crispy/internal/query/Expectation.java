package dev.crispy.internal.query;

import dev.crispy.internal.log.Call;
import dev.crispy.internal.log.Callers;
import dev.crispy.internal.match.Selection;
import dev.crispy.internal.report.Evidence;
import dev.crispy.internal.spy.Recording;
import dev.crispy.internal.spy.Observer;
import dev.crispy.internal.world.Owners;
import dev.crispy.internal.world.Part;
import dev.crispy.internal.world.World;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** A check that is declared now, hears later calls as they are made, and is judged when its world ends. */
abstract class Expectation implements Part {
    /** One selection that is listened for, on the spy at the end of its route. */
    final class Step implements Observer {
        final Selection selection;
        private final Recording recording;
        private final String spy;
        private final int start;

        private Step(Route route) {
            this.selection = route.last();
            this.spy = route.receiverName();
            this.recording = Chains.build(route, owner, new ArrayList<>());
            this.start = recording.log().size();
        }

        @Override
        public World owner() {
            return owner;
        }

        @Override
        public void observe(Call call) {
            hear(this, call);
        }

        /** Shows the calls since the declaration. */
        Evidence evidence() {
            Recording now = Objects.requireNonNullElse(recording.target().findRecording(), recording);
            return new Evidence(spy, selection, now.log().kept(now == recording ? start : 0), now.hint());
        }
    }

    final List<Step> steps = new ArrayList<>();
    final String declaration = "\n  expected at " + Callers.ofApi();
    private final World owner = Owners.ofStub();

    abstract void hear(Step step, Call call);

    /** Throws if the calls so far fail the check. */
    abstract void judge();

    final void declare(List<Route> routes) {
        routes.forEach(route -> Chains.stubbedEnds(route).forEach(recording -> Checkable.require(recording, route.last())));
        routes.forEach(route -> steps.add(new Step(route)));
        steps.forEach(step -> step.recording.target().observers().add(step));
        owner.keep(this);
    }

    @Override
    public final void verify() {
        steps.forEach(step -> Objects.requireNonNullElse(step.recording.target().findRecording(), step.recording)
                .requireComplete());
        judge();
    }

    @Override
    public final void undo() {
        steps.forEach(step -> step.recording.target().observers().remove(step));
    }
}
