package dev.crispy.internal.call.report;

import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.log.LoggedTransaction;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * An excerpt of the calls in several logs, with each call nested under the call or the transaction that it ran in. Its size
 * is bounded however long the logs are.
 */
final class CallTree {
    private static final int MOST_ANCESTORS_SEARCHED = 100;

    /** A call or a transaction, and what happened inside it. */
    sealed interface Node {
        List<Node> children();

        Thread thread();
    }

    /** If two spies have the same name, the second gets a number. */
    record CallNode(String spy, Call call, List<Node> children) implements Node {
        @Override
        public Thread thread() {
            return call.thread();
        }
    }

    record TransactionNode(LoggedTransaction transaction, List<Node> children) implements Node {
        @Override
        public Thread thread() {
            return transaction.thread();
        }
    }

    /** The earliest and the latest of the calls that it is offered. */
    private static final class Excerpt {
        final TreeMap<Integer, CallNode> start = new TreeMap<>();
        final TreeMap<Integer, CallNode> end = new TreeMap<>();
        final int atStart;
        final int atEnd;
        int offered;

        Excerpt(int atStart, int atEnd) {
            this.atStart = atStart;
            this.atEnd = atEnd;
        }

        /**
         * Adds a log's calls. A log is sorted, apart from calls of racing threads, so only its first and last calls can
         * be in the excerpt.
         */
        void offer(String spy, List<Call> calls) {
            offered += calls.size();
            calls.stream()
                    .limit(atStart)
                    .forEach(call -> start.put(call.sequence(), new CallNode(spy, call, new ArrayList<>(0))));
            calls.subList(Math.max(0, calls.size() - atEnd), calls.size())
                    .forEach(call -> end.put(call.sequence(), new CallNode(spy, call, new ArrayList<>(0))));
            while (start.size() > atStart) {
                start.pollLastEntry();
            }
            while (end.size() > atEnd) {
                end.pollFirstEntry();
            }
        }
    }

    final List<Node> roots = new ArrayList<>();

    /** A sentence for each spy whose log lacks calls. */
    final List<String> gaps = new ArrayList<>();

    /** How many calls come before the gap, and how many it has. */
    final int beforeGap;

    final int leftOut;

    /** How many calls to the beans of libraries there was no room for. */
    final int backgroundLeftOut;

    private final SortedMap<Integer, CallNode> shown = new TreeMap<>();
    private final Map<LoggedTransaction, TransactionNode> transactions = new HashMap<>();
    private final boolean showsTransactions;

    CallTree(List<LogRange> ranges, Predicate<Call> isWanted, int atStart, int atEnd, boolean showsTransactions) {
        this.showsTransactions = showsTransactions;
        this.beforeGap = atStart;
        Excerpt foreground = new Excerpt(atStart, atEnd);
        Excerpt background = new Excerpt(atStart + atEnd, 0);
        Set<CallLog> called = ranges.stream()
                .filter(range -> range.end() > 0)
                .map(LogRange::log)
                .collect(Collectors.toSet());
        Map<CallLog, String> names =
                CallLog.distinctNames(ranges.stream().map(LogRange::log).toList(), called::contains);
        for (LogRange range : ranges) {
            CallLog log = range.log();
            String spy = names.getOrDefault(log, log.name());
            Map<Boolean, List<Call>> calls =
                    range.calls().filter(isWanted).collect(Collectors.partitioningBy(CallTree::isBackground));
            foreground.offer(spy, calls.getOrDefault(false, List.of()));
            background.offer(spy, calls.getOrDefault(true, List.of()));
            if (log.gap() != null) {
                gaps.add(spy + " " + log.gap());
            }
        }
        shown.putAll(foreground.start);
        shown.putAll(foreground.end);
        leftOut = foreground.offered - shown.size();
        background.start.values().stream()
                .limit(atStart + atEnd - shown.size())
                .forEach(node -> shown.put(node.call.sequence(), node));
        backgroundLeftOut = foreground.offered + background.offered - leftOut - shown.size();
        shown.values().forEach(node -> siblingsOf(node.call, node.call).add(node));
        // A transaction that a call's advice began may have no logged call inside it.
        for (CallNode node : shown.values()) {
            LoggedTransaction own = node.call.loggedTransaction();
            if (own != null && isDrawn(own)) {
                nodeOf(own, node.call);
            }
        }
    }

    /** True for a call to a library's bean that no stub is concerned with. Those are the first to be left out. */
    static boolean isBackground(Call call) {
        return call.log().isBackground()
                && !call.wasStubbed()
                && call.log().stubsMissedBy(call).isEmpty();
    }

    /** The number of all calls, shown or not. */
    int size() {
        return shown.size() + leftOut + backgroundLeftOut;
    }

    /** The children of the nearest node around a call or a transaction, which is being placed for that call. */
    @SuppressWarnings("ReferenceEquality")
    private List<Node> siblingsOf(Object item, Call placed) {
        Object around = containerOf(item);
        for (int i = 0; around != null && i < MOST_ANCESTORS_SEARCHED; i++, around = containerOf(around)) {
            if (around instanceof LoggedTransaction transaction) {
                return nodeOf(transaction, placed).children;
            }
            Call outer = (Call) around;
            CallNode node = shown.get(outer.sequence());
            // The outer call may be from an earlier test, whose numbers mean other calls now.
            if (node != null
                    && node.call != item
                    && outer.sequence() <= placed.sequence()
                    && node.thread() == outer.thread()) {
                return node.children;
            }
        }
        return roots;
    }

    private TransactionNode nodeOf(LoggedTransaction transaction, Call placed) {
        TransactionNode node = transactions.get(transaction);
        if (node == null) {
            node = new TransactionNode(transaction, new ArrayList<>());
            transactions.put(transaction, node);
            siblingsOf(transaction, placed).add(node);
        }
        return node;
    }

    /** The call or the transaction that began last of those that were running when this one began. */
    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object containerOf(Object item) {
        if (item instanceof LoggedTransaction transaction) {
            return innerOf(transaction.outerCall(), transaction.enclosing());
        }
        Call call = (Call) item;
        LoggedTransaction around = call.loggedTransaction();
        while (around != null && (around.outerCall() == call || around.thread() != call.thread())) {
            around = around.enclosing();
        }
        return innerOf(call.outer(), around);
    }

    @SuppressWarnings("ReferenceEquality")
    private @Nullable Object innerOf(@Nullable Call call, @Nullable LoggedTransaction transaction) {
        return transaction != null && isDrawn(transaction) && transaction.outerCall() == call ? transaction : call;
    }

    private boolean isDrawn(LoggedTransaction transaction) {
        return showsTransactions && transaction.isObserved();
    }
}
