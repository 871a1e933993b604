package dev.crispy.internal.call.log;

import java.util.Queue;
import java.util.stream.Collectors;

/** The future or publisher that a call returned, with its outcomes. The log stores this in place of the result. */
public record FollowedResult(Object promise, String kind, Queue<Outcome> outcomes) {
    private static final int MOST_SHOWN = 3;

    /** Prints {@code Mono, never subscribed} or {@code future, completed with 7}. */
    public String describe() {
        int more = outcomes.size() - MOST_SHOWN;
        return kind + ", "
                + (outcomes.isEmpty()
                        ? "never subscribed"
                        : outcomes.stream()
                                        .limit(MOST_SHOWN)
                                        .map(Outcome::describe)
                                        .collect(Collectors.joining("; "))
                                + (more > 0 ? "; and " + more + " more" : ""));
    }
}
