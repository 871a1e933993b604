package dev.crispy.internal.argument.snapshot;

import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.CollectionViews;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.base.value.Shape;
import dev.crispy.internal.jvm.bytecode.EqualsFields;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** What one object held directly when it was recorded: the values of its fields, followed by its elements. */
final class RecordedState {
    final Object owner;
    final List<Field> fields;

    /**
     * A copy made at recording time, for a value that refers to no other object, such as a {@code Date}; otherwise
     * null.
     */
    final @Nullable Object frozen;

    private final Shape shape;
    private final List<?> parts;

    private RecordedState(Object owner, Shape shape, List<Field> fields, @Nullable Object frozen) {
        this.owner = owner;
        this.shape = shape;
        this.fields = fields;
        this.frozen = frozen;
        this.parts = frozen == null ? read() : List.of();
    }

    /** Records the value's state, or returns null if the value is to be kept by reference. */
    static @Nullable RecordedState of(Object value, Predicate<Object> isKept) {
        Shape shape = Shape.of(value);
        boolean isSimple = JdkCopies.canFreeze(value);
        if ((!isSimple && !(shape.isReadable() && JdkCopies.canCopy(value, shape)))
                || (!value.getClass().isArray() && isKept.test(value))) {
            return null;
        }
        // A view reads through the collection behind it, which may be the application's own and load its elements.
        if (shape.isContainer() && !Shape.of(CollectionViews.backingOf(value)).isContainer()) {
            return null;
        }
        try {
            return new RecordedState(
                    value,
                    shape,
                    shape.isManaged() ? List.of() : Fields.all(value.getClass()),
                    isSimple ? JdkCopies.freeze(value) : null);
        } catch (RuntimeException cannotBeRead) {
            // A spy must not break the call, even if another thread is changing the argument.
            return null;
        }
    }

    List<?> parts() {
        return parts;
    }

    /**
     * True if the elements must be read as a collection, because they are stored by an array, a JDK class or Hibernate,
     * and not in fields that Crispy can read.
     */
    boolean hasElements() {
        Class<?> base = ClassOrigins.jdkBaseOf(owner.getClass());
        return shape.isContainer()
                && (shape.isManaged()
                        || owner.getClass().isArray()
                        || (base != Object.class && !Modifier.isAbstract(base.getModifiers())));
    }

    boolean isMutable() {
        if (frozen != null || owner instanceof AtomicReference) {
            return true;
        }
        return (hasElements() && !owner.getClass().getName().startsWith("java.util.ImmutableCollections"))
                || fields.stream().anyMatch(field -> !Modifier.isFinal(field.getModifiers()));
    }

    boolean hasChanged(ArgumentView view) {
        if (frozen != null) {
            return (view != ArgumentView.EQUALITY || !Shape.lacksEquals(owner.getClass()))
                    && !JdkCopies.isUnchanged(frozen, owner);
        }
        List<?> now = read();
        if (now.size() != parts.size()) {
            return counts(fields.size(), view);
        }
        for (int i = 0; i < now.size(); i++) {
            Object was = parts.get(i);
            // Reading a primitive field boxes it anew.
            boolean isSame = was == now.get(i)
                    || (was != null
                            && ClassOrigins.isJdk(was.getClass())
                            && Shape.of(was).kind() == Shape.Kind.LEAF
                            && !JdkCopies.canFreeze(was)
                            && was.equals(now.get(i)));
            if (!isSame && counts(i, view)) {
                return true;
            }
        }
        return false;
    }

    /** True if a change to the part at this index matters to the view. */
    boolean counts(int part, ArgumentView view) {
        return view != ArgumentView.EQUALITY
                || (part < fields.size()
                        ? EqualsFields.mayRead(
                                owner.getClass(), fields.get(part).getName())
                        : !Shape.lacksEquals(owner.getClass()));
    }

    private List<?> read() {
        List<@Nullable Object> values = new ArrayList<>(fields.size());
        // An outer instance is no part of the value.
        fields.forEach(field -> values.add(field.getName().startsWith("this$") ? null : Fields.read(field, owner)));
        if (hasElements()) {
            for (Object element : shape.elementsOf(owner)) {
                if (shape.kind() == Shape.Kind.MAP && element instanceof Map.Entry<?, ?> entry) {
                    values.add(entry.getKey());
                    values.add(entry.getValue());
                } else {
                    values.add(element);
                }
            }
        } else if (ClassOrigins.isJdk(owner.getClass())) {
            shape.properties().forEach(property -> values.add(property.of(owner)));
        }
        return values;
    }
}
