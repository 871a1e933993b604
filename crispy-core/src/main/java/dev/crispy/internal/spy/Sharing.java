package dev.crispy.internal.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.value.ValueText;
import dev.crispy.internal.world.Owners;
import dev.crispy.internal.world.World;
import dev.crispy.internal.world.Worlds;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Decides whose call it is when several tests run and the thread is none of theirs. */
final class Sharing {
    private Sharing() {}

    static @Nullable Ledger ledgerForCall(SpyTarget target, Activation call, Vantage vantage) {
        List<Ledger> candidates = candidates(target);
        Ledger holder = holderAmong(candidates);
        for (Ledger other : candidates) {
            if (other != holder && vantage.counts(other.settings(), call) && other.mindsMissing(call.signature())) {
                other.missed(call.signature());
            }
        }
        return holder;
    }

    static @Nullable Ledger ledgerForApi(SpyTarget target) {
        World maker = Owners.beyondTests();
        if (maker != null) {
            return target.ledgerIn(maker);
        }
        List<Ledger> candidates = candidates(target);
        Ledger holder = holderAmong(candidates);
        if (holder == null && !candidates.isEmpty()) {
            throw new CrispyException(
                    "Cannot use the spy of " + candidates.get(0).name() + " on thread "
                            + ValueText.of(Thread.currentThread().getName())
                            + ": several running tests hold it. Use it on the test's own thread, or keep the tests apart with @ResourceLock.");
        }
        return holder;
    }

    private static List<Ledger> candidates(SpyTarget target) {
        List<Ledger> ledgers = Worlds.innermost().stream()
                .map(target::ledgerIn)
                .filter(ledger -> ledger != null && ledger.hold.owner.covers(ledger.world()))
                .toList();
        List<Ledger> ofTests =
                ledgers.stream().filter(ledger -> ledger.world().isTest()).toList();
        return ofTests.isEmpty() ? ledgers : ofTests;
    }

    private static @Nullable Ledger holderAmong(List<Ledger> candidates) {
        List<Ledger> holders = candidates.size() == 1
                ? candidates
                : candidates.stream().filter(Ledger::isClaimed).toList();
        return holders.size() == 1 ? holders.get(0) : null;
    }
}
