package dev.crispy.internal.argument.compare;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.base.value.Property;
import dev.crispy.internal.base.value.Shape;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Names;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The example object of a {@code like(...)} matcher, and the fields that the matcher ignores. */
public final class LikeExample {
    private final @Nullable Object example;
    private final List<String> paths;
    private final IgnoredFields ignored;
    private final Predicate<Object> isMock;

    /** Refuses a field that the example does not have, and an example that is too large. */
    public LikeExample(@Nullable Object example, List<String> paths, Predicate<Object> isMock) {
        this.example = example;
        this.paths = paths;
        this.isMock = isMock;
        Set<String> known = propertyNames();
        for (String path : paths) {
            String first = firstOf(path);
            if (!known.contains(first)) {
                throw new CrispyException("Cannot ignore " + ValueText.of(path) + " in like(" + ValueText.of(example)
                        + "): there is no such field. "
                        + Names.nearest(first, known)
                                .map(near -> "Did you mean " + near + "?")
                                .orElse("Name one of its fields."));
            }
        }
        Set<String> own =
                Shape.of(example).properties().stream().map(Property::name).collect(Collectors.toSet());
        this.ignored = new IgnoredFields(
                paths.stream().filter(path -> own.contains(firstOf(path))).collect(Collectors.toSet()),
                paths.stream().filter(path -> !own.contains(firstOf(path))).collect(Collectors.toSet()));
    }

    public @Nullable Object example() {
        return example;
    }

    /** True if the value is like the example. Throws if that depends on a part that cannot be read. */
    public boolean holdsFor(@Nullable Object actual) {
        StateComparison comparison = new StateComparison(ValuePair.top(example, actual), ignored, isMock, 1);
        ValuePair unknown = comparison.unknown();
        if (unknown != null && comparison.differences().isEmpty()) {
            ValuePair secret = unknown.enclosingSecret();
            ValuePair shown = secret == null ? unknown : secret;
            String field = shown.fieldPath();
            throw new CrispyException("Cannot tell whether the argument is " + this + ": "
                    + (shown.path().isEmpty() ? "it" : shown.path().replaceFirst("^\\.", "")) + " is "
                    + (secret != null
                            ? "a secret"
                            : ValueText.of(unknown.actual()) + " beside " + ValueText.of(unknown.expected()))
                    + ", and Crispy does not read what is lazy, a resource or closed to it. "
                    + (field.isEmpty()
                            ? "Use same(...) or that(...)."
                            : "Leave it out, as in like(example, " + ValueText.of(field) + "), or use that(...)."));
        }
        return comparison.differences().isEmpty();
    }

    public Differences differencesTo(@Nullable Object actual) {
        return new Differences(
                new StateComparison(ValuePair.top(example, actual), ignored, isMock, Differences.MOST_COUNTED)
                        .differences(),
                false);
    }

    @Override
    public String toString() {
        return "like(" + ValueText.of(example) + (paths.isEmpty() ? "" : ", ignoring " + String.join(", ", paths))
                + ")";
    }

    static void requireWithinLimit(int objects) {
        if (objects > Shape.MOST_OBJECTS) {
            throw new CrispyException("Cannot use like(...): it would look into more than " + Shape.MOST_OBJECTS
                    + " objects. Ignore the field that leads to them, or use that(...).");
        }
    }

    private static String firstOf(String path) {
        return path.split("\\.", -1)[0];
    }

    /** The names of the fields of all that can be reached from the example. */
    private Set<String> propertyNames() {
        Set<String> names = new HashSet<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> pending = new ArrayDeque<>();
        Consumer<@Nullable Object> reach = value -> {
            if (value != null && Shape.of(value, isMock).isReadable() && seen.add(value)) {
                requireWithinLimit(seen.size());
                pending.add(value);
            }
        };
        reach.accept(example);
        while (!pending.isEmpty()) {
            Object value = pending.remove();
            Shape shape = Shape.of(value);
            if (!paths.isEmpty()) {
                // Accept the name of any field, such as a transient one that is never compared. Earlier releases
                // accepted those.
                Fields.all(value.getClass()).forEach(field -> names.add(field.getName()));
            }
            for (Property property : shape.properties()) {
                names.add(property.name());
                reach.accept(paths.equals(List.of(property.name())) ? null : property.of(value));
            }
            if (!value.getClass().isArray() || value instanceof Object[]) {
                shape.elementsOf(value).forEach(reach);
            }
        }
        return names;
    }
}
