package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Follows a chain's links to the spies at its end. */
final class ChainResolver {
    private ChainResolver() {}

    /** The spies that the links are stubbed to lead to. */
    static List<Recording> stubbedEnds(CallChain chain) {
        return follow(chain, (recording, link) -> LinkStub.resultsOf(recording, link.call()));
    }

    /** The spies that the links have led to, or are stubbed to. Refused if they led to an object without one. */
    static List<Recording> ends(CallChain chain) {
        return follow(chain, (recording, link) -> {
            LogPreconditions.require(recording, link.call());
            Stream<Object> results = recording.calls(0).stream()
                    .filter(link.call()::matches)
                    .map(Call::result)
                    .filter(Objects::nonNull);
            return Stream.concat(LinkStub.resultsOf(recording, link.call()), results);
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

    /** Passes to the captors in the chain's links the calls that returned the receivers of the matching calls. */
    static void captureLinks(CallChain chain, List<Call> matching) {
        if (!chain.links().isEmpty()) {
            leadsTo(
                    chain.root(),
                    chain.links(),
                    matching.stream()
                            .map(Call::receiver)
                            .filter(Objects::nonNull)
                            .map(SpyTargets::of)
                            .collect(Collectors.toSet()));
        }
    }

    private static boolean leadsTo(SpyTarget target, List<CallChain.Link> links, Set<@Nullable SpyTarget> ends) {
        if (links.isEmpty()) {
            return ends.contains(target);
        }
        Selection link = links.get(0).call();
        boolean leads = false;
        for (Call call : target.recording().calls(0)) {
            Object result = link.matches(call) ? call.result() : null;
            SpyTarget next = result == null ? null : SpyTargets.of(result);
            if (next != null && leadsTo(next, links.subList(1, links.size()), ends)) {
                link.capture(call);
                leads = true;
            }
        }
        return leads;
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
}
