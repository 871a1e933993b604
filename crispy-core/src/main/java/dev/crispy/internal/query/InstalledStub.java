package dev.crispy.internal.query;

import dev.crispy.internal.report.Failures;
import dev.crispy.internal.spy.SpyTarget;
import dev.crispy.internal.stub.StubRule;
import dev.crispy.internal.world.WorldResource;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A stub's place on its target and in its world. */
final class InstalledStub implements WorldResource {
    private final SpyTarget target;
    private final StubRule rule;
    private final @Nullable String complaintIfUnused;
    private final List<StubRule> links;

    /** The links are the stubs that were made to lead to this one, and that go with it. */
    InstalledStub(SpyTarget target, StubRule rule, @Nullable String complaintIfUnused, List<StubRule> links) {
        this.target = target;
        this.rule = rule;
        this.complaintIfUnused = complaintIfUnused;
        this.links = links;
    }

    void install() {
        rule.removedBy(this::withdraw);
        target.stubs().add(rule);
        rule.owner().keep(this);
    }

    /** Ends the stub, but a strict test still answers for it. */
    void expire() {
        if (complaintIfUnused == null) {
            withdraw();
        } else {
            undo();
        }
    }

    @Override
    public void undo() {
        target.stubs().remove(rule);
        links.forEach(StubRule::remove);
    }

    @Override
    public void verify() {
        if (complaintIfUnused != null && !rule.wasUsed()) {
            throw Failures.of(
                    "The stub for " + complaintIfUnused
                            + "\nWith crispy.strict=true every stub must answer a call. Remove it, or correct its arguments.",
                    "used",
                    "never used");
        }
    }

    private void withdraw() {
        undo();
        rule.owner().forget(this);
    }
}
