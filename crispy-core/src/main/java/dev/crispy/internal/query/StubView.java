package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Stub;
import dev.crispy.api.Stubbing;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.match.Restriction;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.stub.Replies;
import dev.crispy.internal.call.stub.StubRule;
import dev.crispy.internal.call.world.Ownership;
import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.query.bind.PendingMatchers;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A stub as the user sees it. A draft has passed every check, but changes nothing until it is installed. */
final class StubView<R extends @Nullable Object> implements Stub<R> {
    /** The replies for successive calls. {@code soleValue} is the value that they return if there is only one. */
    record Sequence(List<Replies.Offer> offers, @Nullable Object soleValue) {
        static Sequence returning(List<?> values, CallChain chain) {
            return new Sequence(
                    values.stream()
                            .map(value -> Replies.returning(
                                    value, method -> chain.lastType().resultOf(method)))
                            .toList(),
                    values.size() == 1 ? values.get(0) : null);
        }
    }

    private final CallChain chain;
    private final StubRule rule;
    private final String receiverName;
    private @Nullable InstalledStub installed;

    /** The answers for the subscriptions to the result of the last call in the sequence. */
    private List<Replies.Offer> turns = List.of();

    private StubView(CallChain chain) {
        this.chain = chain;
        this.receiverName = chain.receiverName();
        this.rule = new StubRule(Ownership.ofStub(), chain.last(), StubRule.now());
    }

    static <R extends @Nullable Object> StubView<R> draft(CallChain chain, Sequence sequence) {
        PendingMatchers.ofThisThread().requireNone();
        if (chain.last().isOfOutcomes()) {
            throw new CrispyException(
                    "Cannot stub the outcomes of " + chain.last().describe(chain.receiverName())
                            + ": they are what became of a result. Leave outcomes() out, and use emits(...) or failsWith(...).");
        }
        for (Restriction restriction : chain.last().restrictions()) {
            if (restriction.obstacleToStubbing() != null) {
                throw new CrispyException("Cannot stub " + chain.last().describe(chain.receiverName()) + ": "
                        + restriction.obstacleToStubbing());
            }
        }
        StubView<R> stub = new StubView<>(chain);
        stub.append(sequence);
        stub.rule.linkTo(sequence.soleValue);
        return stub;
    }

    private void append(Sequence sequence) {
        if (chain.root().isOfStatements()
                && sequence.offers.stream().anyMatch(offer -> offer.kind() == Replies.Kind.RESULT)) {
            throw new CrispyException(
                    "Cannot stub " + chain.last().describe(receiverName)
                            + " with that answer: a statement's result comes only from the database. Use raises(...) or callsOriginal().");
        }
        rule.append(sequence.offers, receiverName);
        turns = List.of(sequence.offers.get(sequence.offers.size() - 1));
    }

    StubView<R> install() {
        Recording root = chain.root().recording();
        boolean mustBeUsed = root.isStrict() && rule.owner() == root.world();
        Supplier<String> complaint = null;
        if (mustBeUsed) {
            if (rule.owner() instanceof TestWorld world && !world.isInTestMethod()) {
                rule.markAsDefault();
            }
            Supplier<String> spy = chain.distinctReceiverName();
            String place = Callers.describe(Callers.ofApi());
            complaint = () -> rule.selection().describe(spy.get()) + " was never used.\n  stubbed at " + place;
        }
        installed = new InstalledStub(chain, rule, complaint);
        installed.install();
        return this;
    }

    @Override
    public Stubbing<R> then() {
        return new AbstractStubbing<>(chain) {
            @Override
            Stub<R> add(Sequence sequence) {
                append(sequence);
                return StubView.this;
            }
        };
    }

    @Override
    public Stubbing<R> thenOnRetry() {
        return new AbstractStubbing<>(chain) {
            @Override
            Stub<R> add(Sequence sequence) {
                List<Replies.Offer> longer =
                        Stream.concat(turns.stream(), sequence.offers.stream()).toList();
                rule.replaceLast(Replies.retrying(longer, chain.lastType()::resultOf), receiverName);
                rule.linkTo(null);
                turns = longer;
                return StubView.this;
            }
        };
    }

    @Override
    public Stub<R> lenient() {
        Objects.requireNonNull(installed).excuse();
        return this;
    }

    @Override
    public void during(Runnable block) {
        try {
            Require.notNull(block, "the block").run();
        } finally {
            ReentryGuard.run(Objects.requireNonNull(installed)::expire);
        }
    }

    @Override
    public void remove() {
        ReentryGuard.run(rule::remove);
    }
}
