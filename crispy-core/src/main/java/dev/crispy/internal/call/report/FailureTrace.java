package dev.crispy.internal.call.report;

import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.world.TestWorld;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The trace of a failed test. It is about the test method, and leaves out more and more until it fits on a screen. */
final class FailureTrace {
    private static final int MOST_LINES = 40;

    /** No more of the latest calls than this are folded into those lines. */
    private static final int MOST_CALLS = 2_000;

    /** Each of these gives up one more thing than the one before. */
    private enum Detail {
        ALL,
        NO_SET_UP,
        NO_LIBRARIES,
        FEWER_VALUES;

        boolean reaches(Detail other) {
            return compareTo(other) >= 0;
        }
    }

    private final TestWorld world;
    private final List<LogRange> ranges;
    private final TraceFolding folding;

    FailureTrace(TestWorld world, CallPrinter printer) {
        this.world = world;
        this.ranges = LogRange.soFar(world);
        this.folding = new TraceFolding(world, printer);
    }

    /** Empty if there is nothing to add to the failure's message. */
    String text() {
        for (Detail detail : Detail.values()) {
            CallTree tree =
                    new CallTree(ranges, call -> isShown(call, detail), 0, MOST_CALLS, /* showsTransactions= */ true);
            List<TraceFolding.Line> lines = folding.linesOf(tree, detail.reaches(Detail.FEWER_VALUES));
            if ((lines.size() <= MOST_LINES && tree.leftOut + tree.backgroundLeftOut == 0)
                    || detail == Detail.FEWER_VALUES) {
                boolean isAllKnown = detail == Detail.ALL && lines.stream().allMatch(TraceFolding.Line::isInTheMessage);
                return isAllKnown ? "" : print(tree, lines, detail);
            }
        }
        throw new IllegalStateException("The last detail always fits.");
    }

    private boolean isShown(Call call, Detail detail) {
        return !world.isAfterFailure(call)
                && !(detail.reaches(Detail.NO_SET_UP) && world.isOfSetUp(call))
                && !(detail.reaches(Detail.NO_LIBRARIES) && CallTree.isBackground(call));
    }

    private String print(CallTree tree, List<TraceFolding.Line> lines, Detail detail) {
        List<String> text = new ArrayList<>();
        long setUp = detail.reaches(Detail.NO_SET_UP) ? count(world::isOfSetUp) : 0;
        if (setUp > 0) {
            text.add("(" + setUp + (setUp == 1 ? " call" : " calls") + " of the set-up)");
        }
        int first = Math.max(0, lines.size() - MOST_LINES);
        List<TraceFolding.Line> around = ancestorsOf(first, lines);
        around.forEach(line -> text.add(line.text()));
        long leftOut = tree.leftOut + callsIn(lines.subList(0, first)) - callsIn(around);
        if (leftOut > 0) {
            text.add("... " + leftOut + " more calls ...");
        }
        List<TraceFolding.Line> latest = lines.subList(first, lines.size());
        latest.forEach(line -> text.add(line.text()));
        long libraries = count(call -> isShown(call, Detail.NO_SET_UP) && !isShown(call, detail));
        if (libraries > 0) {
            text.add("(" + libraries + " calls to the beans of libraries are left out)");
        }
        tree.gaps.forEach(gap -> text.add("(" + gap + ")"));
        if (latest.stream().anyMatch(TraceFolding.Line::mayHaveChanged)) {
            text.add(
                    "(Values are shown as they are now. To see them as they were at the call, spy with snapshotArguments.)");
        }
        return String.join("\n", text);
    }

    /** The few outermost calls and transactions that the line at that index stands under. */
    private static List<TraceFolding.Line> ancestorsOf(int index, List<TraceFolding.Line> lines) {
        List<TraceFolding.Line> ancestors = new ArrayList<>();
        int depth = lines.isEmpty() ? 0 : Math.min(lines.get(index).depth(), MOST_LINES / 4);
        for (int i = index - 1; i >= 0 && depth > 0; i--) {
            if (lines.get(i).depth() < depth) {
                depth = lines.get(i).depth();
                ancestors.add(0, lines.get(i));
            }
        }
        return ancestors;
    }

    private static long callsIn(List<TraceFolding.Line> lines) {
        return lines.stream().mapToLong(TraceFolding.Line::calls).sum();
    }

    private long count(Predicate<Call> condition) {
        return ranges.stream().flatMap(LogRange::calls).filter(condition).count();
    }
}
