package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.api.DuckCall;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.source.DoubleTarget;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads what was asked of a duck out of its log and the logs of its results. */
public final class Ducks {
    private Ducks() {}

    public static List<DuckCall> callsOf(Object duck) {
        SpyTarget target = targetOf(duck);
        if (target == null) {
            throw new CrispyException("Cannot list the calls of this " + Types.nameOf(duck.getClass())
                    + ": it is no duck. Make it with duckOf.");
        }
        return between(target, 0, Integer.MAX_VALUE, new HashSet<>());
    }

    /**
     * The duck's calls between two sequence numbers. A repeated call returns the same duck, so each repetition is
     * credited with that duck's calls up to the next repetition.
     */
    private static List<DuckCall> between(SpyTarget duck, int after, int before, Set<SpyTarget> open) {
        if (!open.add(duck)) {
            return List.of();
        }
        List<Call> calls = duck.recording().calls(0);
        Map<SpyTarget, Integer> nextHandover = new HashMap<>();
        Deque<DuckCall> asked = new ArrayDeque<>();
        for (int i = calls.size() - 1; i >= 0 && calls.get(i).sequence() > after; i--) {
            Call call = calls.get(i);
            SpyTarget result = targetOf(call.result());
            Integer until = result == null ? null : nextHandover.put(result, call.sequence());
            if (call.sequence() < before) {
                asked.push(new DuckCall(
                        call.methodName(),
                        call.arguments(),
                        result == null
                                ? List.of()
                                : between(
                                        result,
                                        call.sequence(),
                                        Objects.requireNonNullElse(until, Integer.MAX_VALUE),
                                        open)));
            }
        }
        open.remove(duck);
        return List.copyOf(asked);
    }

    private static @Nullable SpyTarget targetOf(@Nullable Object value) {
        return value != null && SpyTargets.of(value) instanceof DoubleTarget target && target.isDuck() ? target : null;
    }
}
