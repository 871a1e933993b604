package dev.crispy.internal.argument.snapshot;

import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import dev.crispy.internal.jvm.type.Instantiator;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.EventObject;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Rebuilds some objects from their recorded states, without running a constructor of the application's. */
final class SnapshotCopier {
    private final IdentityHashMap<Object, RecordedState> states;
    private final Set<Object> wanted;
    private final IdentityHashMap<Object, Object> made = new IdentityHashMap<>();
    private final List<RecordedState> unfilled = new ArrayList<>();

    SnapshotCopier(IdentityHashMap<Object, RecordedState> states, Set<Object> wanted) {
        this.states = states;
        this.wanted = wanted;
    }

    @Nullable
    Object[] of(@Nullable Object[] values) {
        @Nullable Object[] copies = Arrays.stream(values).map(this::copyOf).toArray();
        for (int i = 0; i < unfilled.size(); i++) {
            setFields(unfilled.get(i));
            unfilled.get(i).parts().forEach(this::copyOf);
        }
        // Fill sets and maps last, and inner ones before outer ones, because they call hashCode on keys that must be
        // complete.
        for (boolean isHashed : List.of(false, true)) {
            for (int i = unfilled.size() - 1; i >= 0; i--) {
                RecordedState state = unfilled.get(i);
                if (state.hasElements()
                        && isHashed == !(state.owner instanceof List || state.owner instanceof Object[])) {
                    addElements(state);
                }
            }
        }
        return copies;
    }

    private @Nullable Object copyOf(@Nullable Object value) {
        RecordedState state = wanted.contains(value) ? states.get(value) : null;
        if (state == null) {
            return value;
        }
        Object copy = made.get(state.owner);
        if (copy == null) {
            copy = begin(state);
            made.put(state.owner, copy);
        }
        return copy;
    }

    private Object begin(RecordedState state) {
        if (state.frozen != null) {
            return JdkCopies.freeze(state.frozen);
        }
        if (!state.hasElements() && ClassOrigins.isJdk(state.owner.getClass())) {
            return JdkCopies.holderLike(
                    state.owner, state.parts().stream().map(this::copyOf).toArray());
        }
        unfilled.add(state);
        return state.hasElements()
                ? JdkCopies.emptyLike(state.owner, state.parts().size())
                : Instantiator.of(state.owner.getClass());
    }

    private void setFields(RecordedState state) {
        Object copy = Objects.requireNonNull(made.get(state.owner));
        for (int i = 0; i < state.fields.size(); i++) {
            Field field = state.fields.get(i);
            PrivateAccess.initialize(
                    field,
                    copy,
                    field.getName().startsWith("this$")
                            ? Fields.read(field, state.owner)
                            : copyAs(field.getType(), state.parts().get(i)));
        }
        if (state.owner instanceof EventObject event) {
            PrivateAccess.write(
                    Objects.requireNonNull(Types.field(EventObject.class, "source")), copy, event.getSource());
        }
    }

    @SuppressWarnings("unchecked")
    private void addElements(RecordedState state) {
        Object copy = Objects.requireNonNull(made.get(state.owner));
        List<?> parts = state.parts().subList(state.fields.size(), state.parts().size());
        for (int i = 0; i < parts.size(); i++) {
            Object part = parts.get(i);
            if (copy instanceof Object[] array) {
                array[i] = copyAs(array.getClass().getComponentType(), part);
            } else if (copy instanceof Map) {
                Object value = copyOf(parts.get(++i));
                UserCode.call(() -> ((Map<@Nullable Object, @Nullable Object>) copy)
                        .put(copy instanceof IdentityHashMap ? part : copyOf(part), value));
            } else {
                Object element = copyOf(part);
                UserCode.call(() -> ((Collection<@Nullable Object>) copy).add(element));
            }
        }
    }

    private @Nullable Object copyAs(Class<?> type, @Nullable Object value) {
        Object copy = copyOf(value);
        return type.isInstance(copy) ? copy : value;
    }
}
