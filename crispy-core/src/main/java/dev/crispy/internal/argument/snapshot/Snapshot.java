package dev.crispy.internal.argument.snapshot;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.value.Shape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Records what each object reachable from a call's arguments held at the time of the call. Copies are built only on
 * request and only where needed, so an unchanged argument keeps its identity.
 */
public final class Snapshot {
    private final @Nullable Object[] arguments;
    private final IdentityHashMap<Object, RecordedState> states = new IdentityHashMap<>();

    /**
     * Records the arguments. Objects that pass {@code isKept}, such as spied objects and mocks, are kept by reference.
     */
    public Snapshot(@Nullable Object[] arguments, Predicate<Object> isKept) {
        this.arguments = arguments.clone();
        Deque<List<?>> pending = new ArrayDeque<>();
        pending.add(Arrays.asList(arguments));
        while (!pending.isEmpty() && states.size() <= Shape.MOST_OBJECTS) {
            for (Object value : pending.remove()) {
                RecordedState state =
                        value == null || states.containsKey(value) ? null : RecordedState.of(value, isKept);
                if (state != null) {
                    states.put(value, state);
                    pending.add(state.parts());
                }
            }
        }
    }

    /** Whether the value, or an object that it leads to, has state that can be changed. */
    public static boolean canChange(@Nullable Object value) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        List<@Nullable Object> pending = new ArrayList<>();
        pending.add(value);
        for (int i = 0; i < pending.size() && i < Shape.MOST_OBJECTS; i++) {
            Object each = pending.get(i);
            RecordedState state = each != null && seen.add(each) ? RecordedState.of(each, unused -> false) : null;
            if (state != null) {
                if (state.isMutable()) {
                    return true;
                }
                pending.addAll(state.parts());
            }
        }
        return false;
    }

    /** The first recorded value as it was, for a message. If that cannot be rebuilt, it is the value as it is now. */
    public @Nullable Object firstAsItWas() {
        try {
            return as(ArgumentView.STATE)[0];
        } catch (RuntimeException cannotBeRestored) {
            return arguments[0];
        }
    }

    public @Nullable Object[] as(ArgumentView view) {
        if (view == ArgumentView.IDENTITY) {
            return arguments;
        }
        if (states.size() > Shape.MOST_OBJECTS) {
            throw new CrispyException(
                    "Cannot tell what the arguments were: they lead to more than " + Shape.MOST_OBJECTS
                            + " objects, which is too many for a snapshot. Spy without snapshotArguments(), and read what you need in an answer.");
        }
        Set<Object> stale = Collections.newSetFromMap(new IdentityHashMap<>());
        states.forEach((value, state) -> {
            if (view == ArgumentView.COPY ? state.isMutable() : state.hasChanged(view)) {
                stale.add(value);
            }
        });
        if (stale.isEmpty()) {
            return arguments;
        }
        addHolders(stale, view);
        return new SnapshotCopier(states, stale).of(arguments);
    }

    /** Adds every object that refers to a changed one. It must be copied too, so that it can refer to the copy. */
    private void addHolders(Set<Object> stale, ArgumentView view) {
        IdentityHashMap<Object, List<Object>> holders = new IdentityHashMap<>();
        states.forEach((value, state) -> {
            List<?> parts = state.parts();
            for (int i = 0; i < parts.size(); i++) {
                if (states.containsKey(parts.get(i)) && state.counts(i, view)) {
                    holders.computeIfAbsent(parts.get(i), unused -> new ArrayList<>(1))
                            .add(value);
                }
            }
        });
        Deque<Object> pending = new ArrayDeque<>(stale);
        while (!pending.isEmpty()) {
            holders.getOrDefault(pending.remove(), List.of()).stream()
                    .filter(stale::add)
                    .forEach(pending::add);
        }
    }
}
