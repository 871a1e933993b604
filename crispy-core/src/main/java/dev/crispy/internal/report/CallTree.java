package dev.crispy.internal.report;

import dev.crispy.api.Trace;
import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.log.CallLog;
import dev.crispy.internal.text.ValueText;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.StringJoiner;
import java.util.TreeMap;

/** The calls of several logs, each under the call that made it. */
public final class CallTree implements Trace {
    private static final int MOST_LINES = 2_000;
    private static final int DEEPEST_INDENT = 20;

    /** A call in its place. Two spies of one name are told apart by a number. */
    static final class Node {
        final String spy;
        final Call call;
        final List<Node> children = new ArrayList<>(0);
        int depth;

        Node(String spy, Call call) {
            this.spy = spy;
            this.call = call;
        }
    }

    private final List<Node> roots = new ArrayList<>();
    private final List<String> overflowed = new ArrayList<>();
    private final Thread testThread = Thread.currentThread();
    private final int size;

    public CallTree(List<CallLog> logs) {
        SortedMap<Integer, Node> nodes = new TreeMap<>();
        Map<String, Integer> namesakes = new HashMap<>();
        for (CallLog log : logs) {
            int number = log.size() == 0 ? 0 : namesakes.merge(log.name(), 1, Integer::sum);
            String spy = number > 1 ? log.name() + "#" + number : log.name();
            log.kept(0).forEach(call -> nodes.putIfAbsent(call.sequence(), new Node(spy, call)));
            if (log.hasOverflowed()) {
                overflowed.add(spy);
            }
        }
        for (Node node : nodes.values()) {
            Call outer = node.call.parent();
            Node parent = outer == null ? null : nodes.get(outer.sequence());
            if (parent == null
                    || parent.call.sequence() >= node.call.sequence()
                    || parent.call.thread() != node.call.thread()) {
                roots.add(node);
            } else {
                parent.children.add(node);
                node.depth = parent.depth + 1;
            }
        }
        size = nodes.size();
    }

    boolean isEmpty() {
        return size == 0;
    }

    @Override
    public String toMermaid() {
        return ReentryGuard.call(() -> new SequenceDiagram(roots, size).toString());
    }

    @Override
    public String toString() {
        return ReentryGuard.call(() -> isEmpty() ? "(no calls)" : toText(MOST_LINES));
    }

    String toText(int mostLines) {
        StringJoiner text = new StringJoiner("\n");
        Deque<Node> pending = new ArrayDeque<>(roots);
        for (int line = 0; !pending.isEmpty(); line++) {
            Node node = pending.pop();
            for (int i = node.children.size() - 1; i >= 0; i--) {
                pending.push(node.children.get(i));
            }
            if (size <= mostLines || line < mostLines / 2 || line >= size - mostLines / 2) {
                text.add(line(node));
            } else if (line == mostLines / 2) {
                text.add("... " + (size - mostLines) + " more calls ...");
            }
        }
        overflowed.forEach(spy -> text.add("(" + spy + " passed crispy.max-messages; its later calls are missing)"));
        return text.toString();
    }

    private String line(Node node) {
        Thread thread = node.call.thread();
        boolean namesThread = node.depth == 0 && thread != testThread;
        return "  ".repeat(Math.min(node.depth, DEEPEST_INDENT)) + node.spy + "." + CallText.withOutcome(node.call)
                + (node.call.wasStubbed() ? "  [stubbed]" : "")
                + (namesThread ? "  [thread " + ValueText.label(thread.getName()) + "]" : "");
    }
}
