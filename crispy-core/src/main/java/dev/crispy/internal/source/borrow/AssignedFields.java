package dev.crispy.internal.source.borrow;

import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fields that a test assigns on a borrowed mock, as with {@code ReflectionTestUtils}, by comparing them with
 * their earlier values. The mock's real methods must see them, and the real object must not keep them.
 */
final class AssignedFields {
    private static final class Slot {
        final Object owner;
        final Field field;
        final @Nullable Object original;

        @Nullable
        Object latest;

        Slot(Object owner, Field field) {
            this.owner = owner;
            this.field = field;
            this.original = Fields.read(field, owner);
            this.latest = original;
        }

        boolean hasChangedFrom(@Nullable Object value) {
            Object now = Fields.read(field, owner);
            return field.getType().isPrimitive() ? !Objects.equals(now, value) : now != value;
        }
    }

    private final List<Slot> slots = new ArrayList<>();

    /** A proxy that extends the class has its own copy of each field, so every layer of that class is watched. */
    AssignedFields(List<Object> layers, Class<?> type) {
        layers.stream()
                .filter(type::isInstance)
                .forEach(layer -> Fields.of(type).forEach(field -> slots.add(new Slot(layer, field))));
    }

    /** Copies what was assigned since the last call, which leaves the twin's own changes to its other fields in place. */
    synchronized void copyTo(Object twin) {
        for (Slot slot : slots) {
            if (slot.hasChangedFrom(slot.latest)) {
                slot.latest = Fields.read(slot.field, slot.owner);
                PrivateAccess.write(slot.field, twin, slot.latest);
            }
        }
    }

    synchronized void restore() {
        for (Slot slot : slots) {
            if (slot.hasChangedFrom(slot.original)) {
                PrivateAccess.write(slot.field, slot.owner, slot.original);
            }
        }
    }
}
