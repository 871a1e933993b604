package dev.crispy.internal.call.report;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.match.Selection;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * An excerpt of the calls in several logs, with each call nested under the one that made it. Its size is bounded
 * however long the logs are.
 */
final class CallTree {
    private static final int DEEPEST_INDENT = 20;

    /** A call and the calls that it made. If two spies have the same name, the second gets a number. */
    static final class Node {
        final String spy;
        final Call call;
        final List<Node> children = new ArrayList<>(0);

        final CallLog log;

        Node(String spy, CallLog log, Call call) {
            this.spy = spy;
            this.log = log;
            this.call = call;
        }
    }

    /** The earliest and the latest of the calls that it is offered. */
    private static final class Excerpt {
        final TreeMap<Integer, Node> start = new TreeMap<>();
        final TreeMap<Integer, Node> end = new TreeMap<>();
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
        void offer(String spy, CallLog log, List<Call> calls) {
            offered += calls.size();
            calls.stream().limit(atStart).forEach(call -> start.put(call.sequence(), new Node(spy, log, call)));
            calls.subList(Math.max(0, calls.size() - atEnd), calls.size())
                    .forEach(call -> end.put(call.sequence(), new Node(spy, log, call)));
            while (start.size() > atStart) {
                start.pollLastEntry();
            }
            while (end.size() > atEnd) {
                end.pollFirstEntry();
            }
        }
    }

    final List<Node> roots = new ArrayList<>();

    private final List<String> overflowed = new ArrayList<>();
    private final Thread testThread = Thread.currentThread();
    private final Excerpt foreground;
    private final int backgroundCalls;
    private final int leftOut;
    private final int backgroundLeftOut;

    private CallTree(List<CallLog> logs, int atStart, int atEnd) {
        foreground = new Excerpt(atStart, atEnd);
        Excerpt background = new Excerpt(atStart + atEnd, 0);
        Map<String, Integer> namesakes = new HashMap<>();
        for (CallLog log : logs) {
            int number = log.size() == 0 ? 0 : namesakes.merge(log.name(), 1, Integer::sum);
            String spy = number > 1 ? log.name() + "#" + number : log.name();
            Map<Boolean, List<Call>> calls = log.kept(0).stream()
                    .filter(call -> !call.is(Call.REPEATED))
                    .collect(Collectors.partitioningBy(call -> log.isBackground()
                            && !call.wasStubbed()
                            && log.stubsMissedBy(call).isEmpty()));
            foreground.offer(spy, log, calls.getOrDefault(false, List.of()));
            background.offer(spy, log, calls.getOrDefault(true, List.of()));
            if (log.hasOverflowed()) {
                overflowed.add(spy);
            }
        }
        SortedMap<Integer, Node> shown = new TreeMap<>(foreground.start);
        shown.putAll(foreground.end);
        leftOut = foreground.offered - shown.size();
        background.start.values().stream()
                .limit(atStart + atEnd - shown.size())
                .forEach(node -> shown.put(node.call.sequence(), node));
        backgroundCalls = background.offered;
        backgroundLeftOut = size() - leftOut - shown.size();
        for (Node node : shown.values()) {
            outerCalls(node.call)
                    .map(outer -> shown.get(outer.sequence()))
                    .filter(outer -> outer != null
                            && outer.call.sequence() < node.call.sequence()
                            && outer.call.thread() == node.call.thread())
                    .findFirst()
                    .map(outer -> outer.children)
                    .orElse(roots)
                    .add(node);
        }
    }

    static CallTree ofStart(List<CallLog> logs, int mostCalls) {
        return new CallTree(logs, mostCalls, 0);
    }

    static CallTree ofStartAndEnd(List<CallLog> logs, int mostCalls) {
        return new CallTree(logs, mostCalls / 2, mostCalls / 2);
    }

    /** The number of all calls, shown or not. */
    int size() {
        return foreground.offered + backgroundCalls;
    }

    @Override
    public String toString() {
        record Line(Node node, int depth) {}
        StringJoiner text = new StringJoiner("\n");
        Deque<Line> pending = new ArrayDeque<>();
        roots.forEach(root -> pending.add(new Line(root, 0)));
        for (int count = 0; !pending.isEmpty(); count++) {
            Line line = pending.pop();
            for (int i = line.node.children.size() - 1; i >= 0; i--) {
                pending.push(new Line(line.node.children.get(i), line.depth + 1));
            }
            if (count == foreground.atStart && leftOut > 0) {
                text.add("... " + leftOut + " more calls ...");
            }
            text.add(print(line.node, line.depth));
        }
        if (backgroundLeftOut > 0) {
            text.add("(" + backgroundLeftOut + " calls to the beans of libraries are left out)");
        }
        overflowed.forEach(spy -> text.add("(" + spy + " passed crispy.max-messages; its later calls are missing)"));
        return text.toString();
    }

    private static Stream<Call> outerCalls(Call call) {
        return Stream.iterate(call.parent(), Objects::nonNull, Call::parent).limit(100);
    }

    private String print(Node node, int depth) {
        Thread thread = node.call.thread();
        return "  ".repeat(Math.min(depth, DEEPEST_INDENT)) + node.spy + "." + CallText.withOutcome(node.call)
                + (node.call.wasStubbed() ? "  [stubbed]" : missedStub(node))
                + (depth == 0 && thread != testThread ? "  [thread " + ValueText.label(thread.getName()) + "]" : "");
    }

    private static String missedStub(Node node) {
        return NearMiss.among(
                        node.call,
                        node.log.stubsMissedBy(node.call).stream()
                                .map(Selection.class::cast)
                                .toList())
                .map(miss -> "  [no stub matched; nearest: " + miss.selection().describe(node.spy) + "; "
                        + String.join("; ", miss.reasons()).replaceAll("\\n\\s*", " ") + "]")
                .orElse(node.log.stubsMissedBy(node.call).isEmpty() ? "" : "  [no stub matched]");
    }
}
