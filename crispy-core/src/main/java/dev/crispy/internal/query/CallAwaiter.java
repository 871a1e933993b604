package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.report.CheckedCalls;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.jvm.type.Require;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Waits for matching calls. After each wake-up it looks only at calls that it has not seen. */
final class CallAwaiter {
    private final CallChain chain;

    private final Duration timeout;

    private final Set<Call> taken = Collections.newSetFromMap(new IdentityHashMap<>());
    private final List<Call> running = new ArrayList<>();
    private final List<Call> finished = new ArrayList<>();
    private final Map<Recording, Integer> seen = new HashMap<>();

    CallAwaiter(CallChain chain, Duration timeout) {
        this.chain = chain;
        this.timeout = Require.notNull(timeout, "the timeout");
        if (timeout.isNegative()) {
            throw refusal("the timeout " + timeout + " is negative. Use zero or more.");
        }
        ChainResolver.ends(chain).forEach(end -> LogPreconditions.require(end, chain.last()));
    }

    /** Returns that many finished calls, or fails when the time is up. */
    List<Call> untilFinished(int count) {
        List<Recording> ends = ChainResolver.ends(chain);
        if (count < 1 || ends.isEmpty()) {
            throw refusal(
                    count < 1
                            ? count + " is no number of calls to wait for. Use 1 or more."
                            : "the chain leads to no object yet. Stub the chain first.");
        }
        Recording recording = ends.get(0);
        if (!waitOn(recording, () -> finished.size() >= count)) {
            List<Call> matching =
                    inOrder(Stream.concat(finished.stream(), running.stream().filter(call -> !call.isFinished())));
            throw new CheckedCalls(
                            chain.distinctReceiverName(),
                            chain.last(),
                            recording.calls(0),
                            recording.entriesFor(chain.last(), 0),
                            () -> recording.hint(chain.last()))
                    .timedOut(count, timeout, finished.size(), matching);
        }
        return List.copyOf(inOrder(finished.stream()).subList(0, count));
    }

    /** Returns when the time is up, or earlier once it is certain that more calls than that match. */
    void untilMoreThan(int most) {
        waitOn(
                chain.root().recording(),
                () -> finished.size() + (chain.last().isNarrowed() ? 0 : running.size()) > most);
    }

    private boolean waitOn(Recording recording, BooleanSupplier isEnough) {
        try {
            return recording
                    .log()
                    .await(
                            () -> {
                                readNewCalls();
                                return isEnough.getAsBoolean();
                            },
                            TimeUnit.NANOSECONDS.convert(timeout));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CrispyException(
                    "Cannot await " + wanted()
                            + ": the waiting thread was interrupted, perhaps by a timeout of the test.",
                    e);
        }
    }

    /** Conditions are evaluated only on finished calls, so they may read the result. */
    private void readNewCalls() {
        for (Recording end : ChainResolver.ends(chain)) {
            List<Call> fresh = end.entriesFor(chain.last(), seen.getOrDefault(end, 0));
            if (!fresh.isEmpty() && !chain.last().isOfOutcomes()) {
                seen.put(end, fresh.get(fresh.size() - 1).index() + 1);
            }
            fresh.stream()
                    .filter(entry -> taken.add(entry) && chain.last().matchesArguments(entry))
                    .forEach(running::add);
        }
        running.removeIf(call -> {
            boolean isOver = call.isFinished();
            boolean matches = isOver && chain.last().matches(call);
            if (matches) {
                finished.add(call);
            }
            // A transaction ends after its calls, so one that does not match yet may do so later.
            return matches || (isOver && !chain.last().isAboutTransactions());
        });
    }

    private CrispyException refusal(String obstacle) {
        return new CrispyException("Cannot await " + wanted() + ": " + obstacle);
    }

    private String wanted() {
        return chain.last().describe(chain.receiverName());
    }

    private static List<Call> inOrder(Stream<Call> calls) {
        return calls.sorted(Comparator.comparingInt(Call::sequence)).toList();
    }
}
