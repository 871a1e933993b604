package dev.crispy.internal.call.report;

import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.log.LoggedTransaction;
import dev.crispy.internal.call.log.StatementCall;
import dev.crispy.internal.call.report.CallTree.CallNode;
import dev.crispy.internal.call.report.CallTree.Node;
import dev.crispy.internal.call.report.CallTree.TransactionNode;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.call.world.WorldResource;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Turns the calls of a failed test into lines. Equal calls in a row share theirs, and marks say what may have gone wrong. */
final class TraceFolding {
    private static final int MOST_VALUES = 4;
    private static final String IN_THE_MESSAGE = "  [listed above]";

    /**
     * One line of the trace.
     *
     * @param calls how many calls it stands for
     * @param isInTheMessage whether it says nothing that the failure's message does not
     */
    record Line(String text, int depth, long calls, boolean isInTheMessage, boolean mayHaveChanged) {}

    /**
     * Nodes in a row that look alike, with what stands under the first.
     *
     * @param look equal for nodes that can share a line
     */
    private record Run(List<Node> nodes, String marks, int look, List<Run> children) {}

    private final CallPrinter printer;
    private final Map<CallLog, Recording> recordings = new HashMap<>();
    private final Map<List<Object>, Integer> looks = new HashMap<>();
    private final IdentityHashMap<Call, String> texts = new IdentityHashMap<>();

    TraceFolding(World world, CallPrinter printer) {
        this.printer = printer;
        for (WorldResource resource : world.resources()) {
            if (resource instanceof Recording recording) {
                recordings.put(recording.log(), recording);
            }
        }
    }

    /**
     * The lines of the tree.
     *
     * @param ignoresValues whether calls to one method are folded although their arguments or results differ
     */
    List<Line> linesOf(CallTree tree, boolean ignoresValues) {
        List<Line> lines = new ArrayList<>();
        for (Run run : fold(tree.roots, 0, false, ignoresValues)) {
            addLines(run, 0, 1, lines);
        }
        return lines;
    }

    private List<Run> fold(List<Node> nodes, int depth, boolean isUnderTransaction, boolean ignoresValues) {
        List<Run> runs = new ArrayList<>();
        Run latest = null;
        for (Node node : withoutAspects(nodes)) {
            List<Run> children = fold(
                    node.children(), depth + 1, isUnderTransaction || node instanceof TransactionNode, ignoresValues);
            String marks = (node instanceof CallNode called ? marksOf(called, isUnderTransaction) : "")
                    + (depth == 0 ? TreeText.threadOf(node, Thread.currentThread()) : "");
            List<Object> look = new ArrayList<>(List.of(lookOf(node, ignoresValues), marks));
            children.forEach(child -> Collections.addAll(look, child.look, child.nodes.size()));
            int number = looks.computeIfAbsent(look, unused -> looks.size());
            if (runs.isEmpty() || runs.get(runs.size() - 1).look != number) {
                runs.add(new Run(new ArrayList<>(), marks, number, children));
            }
            runs.get(runs.size() - 1).nodes.add(node);
            latest = new Run(List.of(node), marks, number, children);
        }
        if (latest != null && ignoresValues) {
            keepApart(latest, runs);
        }
        return runs;
    }

    /** The last call is the nearest to the failure, so it keeps its values. */
    private void keepApart(Run latest, List<Run> runs) {
        List<Node> alike = runs.get(runs.size() - 1).nodes;
        if (!lookOf(alike.get(0), false).equals(lookOf(latest.nodes.get(0), false))) {
            alike.remove(alike.size() - 1);
            runs.add(latest);
        }
    }

    /** An aspect's own advice method gives way to the calls under it, unless it has a part in how the test went. */
    private static List<Node> withoutAspects(List<Node> nodes) {
        List<Node> kept = new ArrayList<>();
        for (Node node : nodes) {
            if (node instanceof CallNode called && isPlainAdvice(called)) {
                kept.addAll(withoutAspects(node.children()));
            } else {
                kept.add(node);
            }
        }
        return kept;
    }

    private static boolean isPlainAdvice(CallNode node) {
        Call call = node.call();
        return !call.wasStubbed()
                && (call.thrown().isEmpty() || !node.children().isEmpty())
                && Arrays.stream(call.method().getAnnotations())
                        .anyMatch(each -> each.annotationType().getName().startsWith("org.aspectj.lang.annotation."));
    }

    private String lookOf(Node node, boolean ignoresValues) {
        if (!(node instanceof CallNode called) || printer.hasPrinted(called.call())) {
            return textOf(node);
        }
        Call call = called.call();
        String end = call.thrown().map(thrown -> thrown.getClass().getName()).orElse(String.valueOf(call.isFinished()));
        if (call instanceof StatementCall statement) {
            return statement.text() + end;
        }
        return ignoresValues ? called.spy() + call.signature() + end : textOf(node);
    }

    private String textOf(Node node) {
        if (node instanceof CallNode called) {
            Call call = called.call();
            return called.spy() + "."
                    + (printer.hasPrinted(call)
                            ? call.methodName() + IN_THE_MESSAGE
                            : texts.computeIfAbsent(call, printer::lineOf));
        }
        LoggedTransaction transaction = ((TransactionNode) node).transaction();
        return (transaction.isReadOnly() ? "read-only " : "") + "transaction, " + transaction.describeEnd();
    }

    private String marksOf(CallNode node, boolean isUnderTransaction) {
        Call call = node.call();
        String marks = TreeText.marksOf(node, isUnderTransaction);
        if (call instanceof StatementCall statement && statement.writes()) {
            LoggedTransaction transaction = call.loggedTransaction();
            if (transaction == null && !isUnderTransaction) {
                marks += "  [no transaction]";
            } else if (transaction != null && transaction.isReadOnly()) {
                marks += "  [in a read-only transaction]";
            }
        }
        Recording recording = recordings.get(call.log());
        if (recording != null && recording.skippedAdvice(call)) {
            marks += "  [self-call, so the method's advice was skipped]";
        }
        return marks;
    }

    private void addLines(Run run, int depth, long repeats, List<Line> lines) {
        Node first = run.nodes.get(0);
        int count = run.nodes.size();
        Call call = first instanceof CallNode called ? called.call() : null;
        boolean isPrinted = call != null && printer.hasPrinted(call);
        String text = TreeText.indentOf(depth) + (count > 1 ? count + " x " : "") + textOf(first) + run.marks;
        if (count > 1 && !isPrinted) {
            text += call instanceof StatementCall ? restOfStatements(run, depth) : restOfCalls(run);
        }
        lines.add(new Line(
                text,
                depth,
                call == null ? 0 : repeats * count,
                isPrinted && depth == 0 && run.marks.isEmpty(),
                call != null && !isPrinted && CallText.mayHaveChanged(call)));
        for (Run child : run.children) {
            addLines(child, depth + 1, repeats * count, lines);
        }
    }

    private String restOfCalls(Run run) {
        String first = textOf(run.nodes.get(0));
        return run.nodes.stream().allMatch(node -> textOf(node).equals(first))
                ? ""
                : "  [the later ones with other values]";
    }

    /** The values of the later statements, if they differ, and the loop that ran them. */
    private static String restOfStatements(Run run, int depth) {
        List<StatementCall> statements = run.nodes.stream()
                .map(node -> (StatementCall) ((CallNode) node).call())
                .toList();
        List<String> values = statements.stream()
                .map(CallPrinter::valuesOf)
                .distinct()
                .skip(1)
                .toList();
        int leftOut = Math.max(0, values.size() - MOST_VALUES);
        String later = (leftOut > 0 ? "..., " : "") + String.join(", ", values.subList(leftOut, values.size()));
        return (later.isEmpty() ? "" : "  [then with " + later + "]")
                + CallPrinter.originOf(statements).stream()
                        .map(line -> "\n" + TreeText.indentOf(depth + 2) + line)
                        .collect(Collectors.joining());
    }
}
