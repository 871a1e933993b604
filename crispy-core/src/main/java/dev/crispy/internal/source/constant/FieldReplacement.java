package dev.crispy.internal.source.constant;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.call.world.WorldResource;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One replacement of a static field's value, which is undone when its world is reset. */
final class FieldReplacement implements WorldResource {
    /** The active replacements, oldest first. */
    private static final List<FieldReplacement> ALL = new ArrayList<>();

    private final Field field;
    private final World owner;
    private @Nullable Object replaced;

    private FieldReplacement(Field field, World owner) {
        this.field = field;
        this.owner = owner;
        this.replaced = StaticFields.read(field);
    }

    static void make(Field field, String label, @Nullable Object value, World owner) {
        FieldReplacement replacement;
        synchronized (FieldReplacement.class) {
            if (ALL.stream()
                    .anyMatch(other ->
                            other.field.equals(field) && !other.owner.covers(owner) && !owner.covers(other.owner))) {
                throw new CrispyException("Cannot stub " + label
                        + ": another running test has stubbed it, and a field has one value for all threads."
                        + " Keep these tests apart with @ResourceLock.");
            }
            replacement = new FieldReplacement(field, owner);
            write(field, value);
            ALL.add(replacement);
        }
        owner.noteStubbedConstant();
        owner.keep(replacement);
    }

    @Override
    public boolean endsWithItsTest() {
        return true;
    }

    @Override
    public void undo() {
        synchronized (FieldReplacement.class) {
            int index = ALL.indexOf(this);
            ALL.remove(index);
            Optional<FieldReplacement> later = ALL.stream()
                    .skip(index)
                    .filter(other -> other.field.equals(field))
                    .findFirst();
            later.ifPresentOrElse(other -> other.replaced = replaced, () -> write(field, replaced));
        }
    }

    private static void write(Field field, @Nullable Object value) {
        if (Modifier.isFinal(field.getModifiers())) {
            FinalFields.of(field).set(value);
        } else {
            StaticFields.write(field, value);
        }
    }
}
