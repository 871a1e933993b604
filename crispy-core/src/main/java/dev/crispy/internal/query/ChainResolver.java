package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.source.DoubleTarget;
import dev.crispy.internal.spy.Recording;
import dev.crispy.internal.spy.SpyTarget;
import dev.crispy.internal.spy.SpyTargets;
import dev.crispy.internal.stub.Replies;
import dev.crispy.internal.stub.StubRule;
import dev.crispy.internal.world.World;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** Follows a chain's links to the spies at its end. */
final class ChainResolver {
    private ChainResolver() {}

    /** Stubs each link to return a double, or the spied object that it returns already. Adds those stubs to the list. */
    static Recording build(CallChain chain, World owner, List<StubRule> made) {
        Recording recording = chain.root().recording();
        for (CallChain.Link link : chain.links()) {
            Object next = stubbedResult(recording, link).orElse(null);
            if (next == null) {
                DoubleTarget target = SpyViews.describe(link.result());
                next = target.create(target.baseSettings().named(link.call().describe(recording.name())), owner);
            }
            StubRule rule = new StubRule(owner, link.call());
            rule.append(List.of(Replies.returning(next)), recording.name());
            rule.linkTo(next);
            new InstalledStub(recording.target(), rule, null, List.of()).install();
            made.add(rule);
            recording = Objects.requireNonNull(SpyTargets.of(next)).recording();
        }
        return recording;
    }

    /** The spies that the links are stubbed to lead to. */
    static List<Recording> stubbedEnds(CallChain chain) {
        return follow(chain, (recording, link) -> stubbedResult(recording, link).stream());
    }

    /** The spies that the links have led to, or are stubbed to. Refused if they led to an object without one. */
    static List<Recording> ends(CallChain chain) {
        return follow(chain, (recording, link) -> {
            LogPreconditions.require(recording, link.call());
            Stream<Object> results = recording.calls(0).stream()
                    .filter(link.call()::matches)
                    .map(Call::result)
                    .filter(Objects::nonNull);
            return Stream.concat(stubbedResult(recording, link).stream(), results);
        });
    }

    /** Marks the calls of the links as covered. */
    static void coverLinks(CallChain chain) {
        follow(
                chain,
                (recording, link) -> recording.calls(0).stream()
                        .filter(link.call()::matches)
                        .peek(call -> call.mark(Call.COVERED))
                        .map(Call::result)
                        .filter(Objects::nonNull));
    }

    private static List<Recording> follow(CallChain chain, BiFunction<Recording, CallChain.Link, Stream<Object>> step) {
        List<Recording> recordings = List.of(chain.root().recording());
        for (CallChain.Link link : chain.links()) {
            recordings = recordings.stream()
                    .flatMap(recording ->
                            step.apply(recording, link).map(result -> recordingOf(result, recording, link)))
                    .distinct()
                    .toList();
        }
        return recordings;
    }

    private static Recording recordingOf(Object result, Recording from, CallChain.Link link) {
        SpyTarget target = SpyTargets.of(result);
        if (target == null) {
            throw new CrispyException(
                    "Cannot follow the chain past " + link.call().describe(from.name())
                            + ": it returned an object that is not spied on, so its calls are unknown. Stub the chain first, or use spyInto on that object.");
        }
        return target.recording();
    }

    /** The spied object that the newest stub for just these calls returns. */
    private static Optional<Object> stubbedResult(Recording recording, CallChain.Link link) {
        return recording.stubs().stream()
                .filter(stub -> stub.selection().isLike(link.call()))
                .findFirst()
                .map(StubRule::link)
                .filter(result -> SpyTargets.of(result) != null);
    }
}
