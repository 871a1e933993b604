package dev.crispy.internal.call.report;

import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.world.World;
import java.util.List;
import java.util.stream.Stream;

/** The calls that one log received between two moments. */
record LogRange(CallLog log, int start, int end) {
    static List<LogRange> soFar(World world) {
        return world.logs().stream()
                .map(log -> new LogRange(log, 0, log.size()))
                .toList();
    }

    /** Without those that another spy has logged too. */
    Stream<Call> calls() {
        return log.kept(start, end).stream().filter(call -> !call.is(Call.REPEATED));
    }

    boolean contains(Call call) {
        return call.log() == log && call.index() >= start && call.index() < end;
    }
}
