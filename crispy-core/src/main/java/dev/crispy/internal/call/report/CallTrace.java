package dev.crispy.internal.call.report;

import dev.crispy.api.Trace;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.log.CallLog;
import java.util.List;

/** The calls of a test at the moment when it asked for its trace. Only as many are kept as can be shown. */
public final class CallTrace implements Trace {
    private static final int MOST_LINES = 2_000;

    private final CallTree text;
    private final CallTree diagram;

    public CallTrace(List<CallLog> logs) {
        this.text = CallTree.ofStartAndEnd(logs, MOST_LINES);
        this.diagram = CallTree.ofStart(logs, SequenceDiagram.MOST_CALLS);
    }

    @Override
    public String toMermaid() {
        return ReentryGuard.call(() -> new SequenceDiagram(diagram.roots, diagram.size()).toString());
    }

    @Override
    public String toString() {
        return ReentryGuard.call(() -> text.size() == 0 ? "(no calls)" : text.toString());
    }
}
