package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.source.DoubleTarget;
import dev.crispy.internal.spy.Ledger;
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

/** Follows a route's links to the spies at its end. */
final class Chains {
    private Chains() {}

    /** Stubs each link to return a double, or the spied object that it returns already. Adds those stubs to the list. */
    static Ledger build(Route route, World owner, List<StubRule> made) {
        Ledger ledger = route.root().ledger();
        for (Route.Link link : route.links()) {
            Object next = stubbedResult(ledger, link).orElse(null);
            if (next == null) {
                DoubleTarget target = Views.describe(link.result());
                next = target.bear(target.baseSettings().named(link.call().describe(ledger.name())), owner);
            }
            StubRule rule = new StubRule(owner, link.call());
            rule.append(List.of(Replies.returning(next)), ledger.name());
            rule.linkTo(next);
            new InstalledStub(ledger.target(), rule, null, List.of()).install();
            made.add(rule);
            ledger = Objects.requireNonNull(SpyTargets.of(next)).ledger();
        }
        return ledger;
    }

    /** The spies that the links are stubbed to lead to. */
    static List<Ledger> stubbedEnds(Route route) {
        return follow(route, (ledger, link) -> stubbedResult(ledger, link).stream());
    }

    /** The spies that the links have led to, or are stubbed to. Refused if they led to an object without one. */
    static List<Ledger> ends(Route route) {
        return follow(route, (ledger, link) -> {
            Checkable.require(ledger, link.call());
            Stream<Object> results = ledger.calls(0).stream()
                    .filter(link.call()::matches)
                    .map(Call::result)
                    .filter(Objects::nonNull);
            return Stream.concat(stubbedResult(ledger, link).stream(), results);
        });
    }

    private static List<Ledger> follow(Route route, BiFunction<Ledger, Route.Link, Stream<Object>> step) {
        List<Ledger> ledgers = List.of(route.root().ledger());
        for (Route.Link link : route.links()) {
            ledgers = ledgers.stream()
                    .flatMap(ledger -> step.apply(ledger, link).map(result -> ledgerOf(result, ledger, link)))
                    .distinct()
                    .toList();
        }
        return ledgers;
    }

    private static Ledger ledgerOf(Object result, Ledger from, Route.Link link) {
        SpyTarget target = SpyTargets.of(result);
        if (target == null) {
            throw new CrispyException(
                    "Cannot follow the chain past " + link.call().describe(from.name())
                            + ": it returned an object that is not spied on, so its calls are unknown. Stub the chain first, or use spyInto on that object.");
        }
        return target.ledger();
    }

    /** The spied object that the newest stub for just these calls returns. */
    private static Optional<Object> stubbedResult(Ledger ledger, Route.Link link) {
        return ledger.stubs().stream()
                .filter(stub -> stub.selection().isLike(link.call()))
                .findFirst()
                .map(StubRule::link)
                .filter(result -> SpyTargets.of(result) != null);
    }
}
