package dev.crispy.internal.query;

import dev.crispy.api.Answer;
import dev.crispy.api.CrispyException;
import dev.crispy.api.Stub;
import dev.crispy.api.Stubbing;
import dev.crispy.api.VoidAnswer;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.stub.Fake;
import dev.crispy.internal.call.stub.Replies;
import dev.crispy.internal.call.stub.Reply;
import dev.crispy.internal.call.stub.StubbedCall;
import dev.crispy.internal.jvm.type.Require;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Turns each way of answering into replies, for the first answer of a stub and for those after {@code then()}. */
abstract class AbstractStubbing<R extends @Nullable Object> implements Stubbing<R> {
    final CallChain chain;

    AbstractStubbing(CallChain chain) {
        this.chain = chain;
    }

    abstract Stub<R> add(StubView.Sequence sequence);

    @Override
    public Stub<R> returns(@Nullable R value) {
        return ReentryGuard.call(() -> add(StubView.Sequence.returning(Collections.singletonList(value), chain)));
    }

    @Override
    public Stub<R> returnsEach(Iterable<? extends R> values) {
        return ReentryGuard.call(() -> {
            List<?> all = listOf(values);
            if (all.isEmpty()) {
                throw new CrispyException("Cannot stub " + chain.last().describe(chain.receiverName())
                        + ": returnsEach got no values. Give at least one.");
            }
            return add(StubView.Sequence.returning(all, chain));
        });
    }

    @Override
    public Stub<R> raises(Throwable thrown) {
        return offer(() -> Replies.raising(Require.notNull(thrown, "the exception")));
    }

    @Override
    public Stub<R> emits(@Nullable Object @Nullable ... values) {
        return offer(() -> Replies.emitting(values, chain.lastType()::resultOf));
    }

    @Override
    public Stub<R> failsWith(Throwable error) {
        return offer(() -> Replies.failingWith(Require.notNull(error, "the error"), chain.lastType()::resultOf));
    }

    @Override
    @SuppressWarnings("unchecked")
    public Stub<R> answers(Answer<R> answer) {
        return offer(() -> Replies.answering((Answer<Object>) Require.notNull(answer, "the answer")));
    }

    @Override
    @SuppressWarnings("unchecked")
    public Stub<R> runs(VoidAnswer<R> answer) {
        return offer(() -> Replies.running((VoidAnswer<Object>) Require.notNull(answer, "the answer")));
    }

    @Override
    public Stub<R> yields(@Nullable Object @Nullable ... arguments) {
        return offer(() -> Replies.yielding(arguments));
    }

    @Override
    public Stub<R> yieldsEach(Iterable<?> values) {
        return offer(() -> Replies.yieldingEach(listOf(values)));
    }

    @Override
    public Stub<R> callsOriginal() {
        return offer(() -> new Replies.Offer(
                StubbedCall::passToOriginal, chain.lastType()::obstacleToOriginal, Replies.Kind.ORIGINAL));
    }

    @Override
    public Stub<R> delegatesTo(Object fake) {
        return offer(() -> {
            if (SpyTargets.of(Require.notNull(fake, "the fake")) == chain.root()
                    && chain.links().isEmpty()) {
                throw new CrispyException("Cannot delegate the calls of " + chain.receiverName()
                        + " to itself: they would never end. Use callsOriginal().");
            }
            Fake answers = new Fake(fake);
            // Refuse a method of the fake that nearly fits. The real method would silently run instead.
            answers.nearMissAmong(chain.last().reachable()).ifPresent(miss -> {
                throw new CrispyException("Cannot stub " + chain.last().describe(chain.receiverName()) + ": " + miss);
            });
            return answers.offer();
        });
    }

    @Override
    public Stub<R> doesNothing() {
        return offer(() -> Replies.always(Reply.EMPTY));
    }

    private Stub<R> offer(Supplier<Replies.Offer> offer) {
        return ReentryGuard.call(() -> add(new StubView.Sequence(List.of(offer.get()), null)));
    }

    private static List<?> listOf(Iterable<?> values) {
        return StreamSupport.stream(Require.notNull(values, "the values").spliterator(), false)
                .toList();
    }
}
