package dev.crispy.internal.call.report;

import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.LoggedTransaction;
import dev.crispy.internal.call.report.CallTree.CallNode;
import dev.crispy.internal.call.report.CallTree.Node;
import dev.crispy.internal.call.report.CallTree.TransactionNode;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** A call tree as Mermaid text. */
final class SequenceDiagram {
    static final int MOST_CALLS = 100;
    private static final int WIDEST_LABEL = 80;
    /** Mermaid refuses a diagram of more than 50,000 characters. */
    private static final int LONGEST_TEXT = 40_000;

    private final Map<Object, String> ids = new HashMap<>();
    private final StringBuilder participants = new StringBuilder();
    private final StringBuilder arrows = new StringBuilder();
    private int drawn;

    /** The length of the return arrows that are still to be drawn. */
    private int reserved;

    SequenceDiagram(List<Node> roots, int size) {
        for (int i = 0; i < roots.size() && hasRoom(); i++) {
            Thread thread = roots.get(i).thread();
            draw(participant("actor", thread, ValueText.label(thread.getName())), roots.get(i));
        }
        if (size == 0) {
            participant("actor", "", "no calls");
        }
        if (drawn < size) {
            arrows.append("\n    Note over p0: ").append(size - drawn).append(" more calls are left out");
        }
    }

    @Override
    public String toString() {
        return "sequenceDiagram" + participants + arrows;
    }

    private boolean hasRoom() {
        return participants.length() + arrows.length() + reserved < LONGEST_TEXT;
    }

    private void draw(String from, Node node) {
        if (node instanceof TransactionNode around) {
            String to = participant("participant", LoggedTransaction.class, "transaction");
            exchange(from, to, "begin", "-->>-", around.transaction().describeEnd(), node);
        } else if (node instanceof CallNode called) {
            drawn++;
            Call call = called.call();
            String outcome = CallText.outcome(call);
            exchange(
                    from,
                    participant("participant", called.spy(), called.spy()),
                    escape(call.toString()),
                    call.thrown().isPresent() ? "--x-" : "-->>-",
                    escape(outcome.isEmpty() ? "done" : outcome) + (call.wasStubbed() ? " (stubbed)" : ""),
                    node);
        }
    }

    /** Draws the arrow there, the node's children, and the arrow back. */
    private void exchange(String from, String to, String request, String arrowBack, String reply, Node node) {
        arrows.append("\n    " + from + "->>+" + to + ": " + request);
        String back = "\n    " + to + arrowBack + from + ": " + reply;
        reserved += back.length();
        for (int i = 0; i < node.children().size() && hasRoom(); i++) {
            draw(to, node.children().get(i));
        }
        reserved -= back.length();
        arrows.append(back);
    }

    private String participant(String kind, Object key, String name) {
        String id = ids.get(key);
        if (id == null) {
            id = "p" + ids.size();
            ids.put(key, id);
            participants
                    .append("\n    ")
                    .append(kind)
                    .append(' ')
                    .append(id)
                    .append(" as ")
                    .append(escape(name));
        }
        return id;
    }

    /** All but a few harmless characters become entity codes, so that no value can be read as Mermaid or HTML. */
    private static String escape(String text) {
        StringBuilder safe = new StringBuilder();
        text.codePoints().limit(WIDEST_LABEL).forEach(c -> {
            if (Character.isLetterOrDigit(c) || " ()[],.=_-\"'".indexOf(c) >= 0) {
                safe.appendCodePoint(c);
            } else {
                safe.append('#').append(c).append(';');
            }
        });
        // Mermaid takes any text with a word such as C4Container in it for a C4 diagram.
        return safe.toString().replaceAll("C4(?=[CD])", "C#52;")
                + (text.codePointCount(0, text.length()) > WIDEST_LABEL ? "..." : "");
    }
}
