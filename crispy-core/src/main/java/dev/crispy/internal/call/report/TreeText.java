package dev.crispy.internal.call.report;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.report.CallTree.CallNode;
import dev.crispy.internal.call.report.CallTree.Node;
import dev.crispy.internal.call.report.CallTree.TransactionNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/** Prints a {@link CallTree} as indented lines: with values for a person, or without them for a test to compare. */
final class TreeText {
    private static final int DEEPEST_INDENT = 20;

    private record Line(Node node, int depth, boolean isUnderTransaction) {}

    private TreeText() {}

    static String withValues(CallTree tree, Thread testThread) {
        StringJoiner text = new StringJoiner("\n");
        int calls = 0;
        for (Line line : linesOf(tree.roots)) {
            if (line.node instanceof CallNode && calls++ == tree.beforeGap && tree.leftOut > 0) {
                text.add("... " + tree.leftOut + " more calls ...");
            }
            Thread thread = line.node.thread();
            text.add("  ".repeat(Math.min(line.depth, DEEPEST_INDENT))
                    + (line.node instanceof CallNode node ? describe(node, line.isUnderTransaction) : nameOf(line.node))
                    + (line.depth == 0 && thread != testThread
                            ? "  [thread " + ValueText.label(thread.getName()) + "]"
                            : ""));
        }
        if (tree.backgroundLeftOut > 0) {
            text.add("(" + tree.backgroundLeftOut + " calls to the beans of libraries are left out)");
        }
        tree.gaps.forEach(gap -> text.add("(" + gap + ")"));
        return text.toString();
    }

    /** Which of two other threads ran first is chance, so their texts are sorted. */
    static String outline(CallTree tree, Thread testThread) {
        Map<Thread, List<Node>> byThread =
                new HashMap<>(tree.roots.stream().collect(Collectors.groupingBy(Node::thread)));
        String own = outlineOf(Objects.requireNonNullElse(byThread.remove(testThread), List.of()));
        return own
                + byThread.values().stream().map(TreeText::outlineOf).sorted().collect(Collectors.joining());
    }

    private static String outlineOf(List<Node> roots) {
        return linesOf(roots).stream()
                .map(line -> "  ".repeat(line.depth) + nameOf(line.node) + "\n")
                .collect(Collectors.joining());
    }

    private static String nameOf(Node node) {
        return node instanceof CallNode called
                ? called.spy() + "." + called.call().methodName()
                        + called.call()
                                .thrown()
                                .map(thrown -> " threw " + ValueText.nameOf(thrown.getClass()))
                                .orElse("")
                : "transaction, " + ((TransactionNode) node).transaction().describeEnd();
    }

    private static String describe(CallNode node, boolean isUnderTransaction) {
        return node.spy() + "." + CallText.withOutcome(node.call())
                + (node.call().wasStubbed() ? "  [stubbed]" : missedStub(node))
                + (isUnderTransaction && node.call().loggedTransaction() == null ? "  [outside the transaction]" : "");
    }

    private static String missedStub(CallNode node) {
        List<?> missed = node.call().log().stubsMissedBy(node.call());
        return NearMiss.among(
                        node.call(), missed.stream().map(Selection.class::cast).toList())
                .map(miss -> "  [no stub matched; nearest: " + miss.selection().describe(node.spy()) + "; "
                        + String.join("; ", miss.reasons()).replaceAll("\\n\\s*", " ") + "]")
                .orElse(missed.isEmpty() ? "" : "  [no stub matched]");
    }

    /** Depth first, without recursion, since calls may be nested thousands deep. */
    private static List<Line> linesOf(List<Node> roots) {
        List<Line> lines = new ArrayList<>();
        Deque<Line> pending = new ArrayDeque<>();
        roots.forEach(root -> pending.add(new Line(root, 0, false)));
        while (!pending.isEmpty()) {
            Line line = pending.pop();
            lines.add(line);
            List<Node> children = line.node.children();
            for (int i = children.size() - 1; i >= 0; i--) {
                pending.push(new Line(
                        children.get(i),
                        line.depth + 1,
                        line.isUnderTransaction || line.node instanceof TransactionNode));
            }
        }
        return lines;
    }
}
