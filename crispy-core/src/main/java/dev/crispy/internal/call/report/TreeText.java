package dev.crispy.internal.call.report;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.report.CallTree.CallNode;
import dev.crispy.internal.call.report.CallTree.Node;
import dev.crispy.internal.call.report.CallTree.TransactionNode;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Map;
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
            text.add(indentOf(line.depth)
                    + (line.node instanceof CallNode node ? describe(node, line.isUnderTransaction) : nameOf(line.node))
                    + (line.depth == 0 ? threadOf(line.node, testThread) : ""));
        }
        if (tree.backgroundLeftOut > 0) {
            text.add("(" + tree.backgroundLeftOut + " calls to the beans of libraries are left out)");
        }
        tree.gaps.forEach(gap -> text.add("(" + gap + ")"));
        return text.toString();
    }

    /** Which thread gets a task, and which runs first, is chance. So the outermost calls of all other threads are sorted. */
    static String outline(CallTree tree, Thread testThread) {
        Map<Boolean, List<String>> texts = tree.roots.stream()
                .collect(Collectors.partitioningBy(
                        root -> root.thread() == testThread,
                        Collectors.mapping(root -> outlineOf(List.of(root)), Collectors.toList())));
        return String.join("", texts.getOrDefault(true, List.of()))
                + texts.getOrDefault(false, List.of()).stream().sorted().collect(Collectors.joining());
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
        return node.spy() + "." + node.call() + CallText.ending(node.call()) + marksOf(node, isUnderTransaction);
    }

    /** Says whether a stub has answered, and whether the call has left the transaction that it is drawn in. */
    static String marksOf(CallNode node, boolean isUnderTransaction) {
        return (node.call().wasStubbed() ? "  [stubbed]" : missedStub(node))
                + (isUnderTransaction && node.call().loggedTransaction() == null ? "  [outside the transaction]" : "");
    }

    static String indentOf(int depth) {
        return "  ".repeat(Math.min(depth, DEEPEST_INDENT));
    }

    static String threadOf(Node root, Thread testThread) {
        return root.thread() == testThread
                ? ""
                : "  [thread " + ValueText.label(root.thread().getName()) + "]";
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
