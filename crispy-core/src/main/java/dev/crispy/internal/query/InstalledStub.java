package dev.crispy.internal.query;

import dev.crispy.internal.call.report.Failures;
import dev.crispy.internal.call.stub.StubRule;
import dev.crispy.internal.call.world.PassedTests;
import dev.crispy.internal.call.world.WorldResource;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Installs a stub on its target, and removes it when its world is reset. */
final class InstalledStub implements WorldResource {
    private final StubRule rule;
    /** Null unless the stub must be used. */
    private volatile @Nullable Supplier<String> complaintIfUnused;

    private final StubbedChain chain;

    InstalledStub(CallChain calls, StubRule rule, @Nullable Supplier<String> complaintIfUnused) {
        this.rule = rule;
        this.complaintIfUnused = complaintIfUnused;
        this.chain = new StubbedChain(calls, rule.owner(), rule.age(), end -> {
            end.addStub(rule);
            return () -> end.stubs().remove(rule);
        });
    }

    void install() {
        rule.removedBy(this::withdraw);
        chain.install();
        rule.owner().keep(this);
    }

    void excuse() {
        complaintIfUnused = null;
    }

    /** Removes the stub. In strict mode the test still fails at its end if the stub was never used. */
    void expire() {
        if (complaintIfUnused == null) {
            withdraw();
        } else {
            undo();
        }
    }

    @Override
    public void undo() {
        chain.remove();
    }

    @Override
    public boolean endsWithItsTest() {
        return true;
    }

    @Override
    public void verify() {
        Supplier<String> complaint = complaintIfUnused;
        if (complaint != null && !rule.wasUsed() && !PassedTests.areIncompleteIn(rule.owner())) {
            throw Failures.of(
                    "The stub for " + complaint.get()
                            + "\nIn strict mode every stub must answer a call. Remove it, correct its arguments, or end it with lenient().",
                    "used",
                    "never used");
        }
    }

    private void withdraw() {
        undo();
        rule.owner().forget(this);
    }
}
