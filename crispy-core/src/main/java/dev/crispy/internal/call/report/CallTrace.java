package dev.crispy.internal.call.report;

import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Trace;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.log.LoggedTransaction;
import dev.crispy.internal.call.match.Restriction;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.call.world.WorldResource;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** The calls of a test between two moments. It only marks their places in the logs, which never change. */
public final class CallTrace implements Trace {
    private static final int MOST_LINES = 2_000;
    private static final int MOST_MESSAGES = 100_000;

    private final World world;
    private final int resets;
    private final Thread testThread;
    private final List<WorldResource> sources;
    private final List<LogRange> ranges;

    /** Without the logs of the spies that only a rule has asked for, so that turning a rule on changes no trace. */
    private final List<LogRange> shown;

    private final boolean showsTransactions;

    private CallTrace(World world, List<LogRange> ranges) {
        this.world = world;
        this.resets = world.resets();
        this.testThread = Thread.currentThread();
        this.sources = world.resources().stream()
                .filter(source -> !(source instanceof Recording recording && recording.isOnlyForRules()))
                .toList();
        Set<CallLog> logs = sources.stream()
                .map(WorldResource::log)
                .filter(Objects::nonNull)
                .collect(Collectors.toSet());
        this.ranges = ranges;
        this.shown = ranges.stream().filter(range -> logs.contains(range.log())).toList();
        this.showsTransactions = false;
    }

    private CallTrace(CallTrace plain) {
        this.world = plain.world;
        this.resets = plain.resets;
        this.testThread = plain.testThread;
        this.sources = plain.sources;
        this.ranges = plain.ranges;
        this.shown = plain.shown;
        this.showsTransactions = true;
    }

    public static CallTrace soFar(World world) {
        world.logs().forEach(CallLog::beginSection);
        return new CallTrace(world, LogRange.soFar(world));
    }

    /** The calls that have begun since this trace was made. */
    public CallTrace sinceThen() {
        if (!isOf(world)) {
            throw new CrispyException(
                    "Cannot trace an action that calls CrispyWorld.reset(): its earlier calls are gone. Reset before or after the trace.");
        }
        Map<CallLog, Integer> starts =
                ranges.stream().collect(Collectors.toMap(LogRange::log, LogRange::end, Math::max));
        return new CallTrace(
                world,
                world.logs().stream()
                        .map(log -> new LogRange(log, starts.getOrDefault(log, 0), log.size()))
                        .toList());
    }

    /** Whether it has calls from the logs that this world has now. */
    public boolean isOf(World other) {
        return other == world && world.resets() == resets;
    }

    public Restriction asRestriction() {
        return new Restriction() {
            @Override
            public boolean holdsFor(Call call) {
                return ranges.stream().anyMatch(range -> range.contains(call));
            }

            @Override
            public String explain(Call call) {
                return "it is not in the trace";
            }

            @Override
            public String obstacleToStubbing() {
                return "the trace is over, so no later call is in it. Leave within(...) out.";
            }

            @Override
            public boolean admitsLaterCalls() {
                return false;
            }

            @Override
            public String toString() {
                return "within the trace";
            }
        };
    }

    @Override
    public List<ReceivedMessage> messages() {
        return ReentryGuard.call(() -> {
            requireWhole("list the messages of");
            return shown.stream()
                    .flatMap(LogRange::calls)
                    .sorted(Comparator.comparingInt(Call::sequence))
                    .<ReceivedMessage>map(call -> call)
                    .toList();
        });
    }

    @Override
    public String outline() {
        return ReentryGuard.call(() -> {
            requireWhole("outline");
            if (showsTransactions) {
                shown.stream().flatMap(LogRange::calls).forEach(CallTrace::requireObservedTransaction);
            }
            return TreeText.outline(tree(MOST_MESSAGES, 0), testThread);
        });
    }

    @Override
    public Trace withTransactions() {
        return new CallTrace(this);
    }

    @Override
    public String toMermaid() {
        return ReentryGuard.call(() -> {
            CallTree tree = tree(SequenceDiagram.MOST_CALLS, 0);
            return ValueText.showingMapSecrets(() -> new SequenceDiagram(tree.roots, tree.size()).toString());
        });
    }

    @Override
    public String toString() {
        return ReentryGuard.call(() -> {
            CallTree tree = tree(MOST_LINES / 2, MOST_LINES / 2);
            return tree.size() == 0
                    ? "(no calls)"
                    : ValueText.showingMapSecrets(() -> TreeText.withValues(tree, testThread));
        });
    }

    private CallTree tree(int atStart, int atEnd) {
        return new CallTree(shown, call -> true, atStart, atEnd, showsTransactions);
    }

    private static void requireObservedTransaction(Call call) {
        LoggedTransaction transaction = call.loggedTransaction();
        if (transaction != null && !transaction.isObserved()) {
            throw new CrispyException(
                    "Cannot outline the transaction of " + call.spyName() + "." + call + ": " + transaction.obstacle());
        }
    }

    private void requireWhole(String verb) {
        sources.forEach(WorldResource::requireComplete);
        shown.forEach(range -> range.log().requireComplete());
        long size = shown.stream().mapToLong(range -> range.calls().count()).sum();
        if (size > MOST_MESSAGES) {
            throw new CrispyException("Cannot " + verb + " this trace: it has " + size + " calls, and the limit is "
                    + MOST_MESSAGES + ". Trace a smaller action, or leave the busiest methods out with except(...).");
        }
    }
}
