package dev.crispy.internal.argument.compare;

import dev.crispy.internal.base.equality.Equality;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Identity;
import dev.crispy.internal.base.value.Property;
import dev.crispy.internal.base.value.Shape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Compares two values field by field, ignoring their {@code equals} methods. The search is breadth-first, so the
 * shallowest differences come first.
 */
final class StateComparison {
    private record Task(ValuePair place, Object expected, Object actual, IgnoredFields ignored) {
        /**
         * Whether an earlier visit to the same objects makes this one needless. It does if it ignored no more, or if this
         * path leads back from it, as from an order's lines to the order. Any other path has its own ignored fields.
         */
        boolean isCoveredBy(Task earlier) {
            if (ignored.here().containsAll(earlier.ignored.here())) {
                return true;
            }
            String before = earlier.place.fieldPath();
            return before.isEmpty() || place.fieldPath().startsWith(before + ".");
        }
    }

    private final ValuePair top;
    private final IgnoredFields ignoredAtTop;
    private final Predicate<Object> isMock;
    private final int most;
    private final List<ValuePair> differences = new ArrayList<>();
    private final Deque<Task> pending = new ArrayDeque<>();
    private final Map<ValuePair.Visit, List<Task>> visits = new HashMap<>();
    private @Nullable ValuePair unknown;
    private @Nullable StructuralPartition partition;

    /** Runs the comparison, and stops after {@code most} differences. */
    StateComparison(ValuePair top, IgnoredFields ignored, Predicate<Object> isMock, int most) {
        this.top = top;
        this.ignoredAtTop = ignored;
        this.isMock = isMock;
        this.most = most;
        compare(top, ignored);
        while (!pending.isEmpty() && differences.size() < most) {
            compareParts(pending.remove());
        }
    }

    List<ValuePair> differences() {
        return differences;
    }

    /** The first pair that could not be compared because it is lazy or unreadable; null if there is none. */
    @Nullable
    ValuePair unknown() {
        return unknown;
    }

    private void compare(ValuePair place, IgnoredFields ignored) {
        Object expected = place.expected();
        Object actual = place.actual();
        if (expected == actual || differences.size() >= most) {
            return;
        }
        if (expected == null || actual == null || expected == ValuePair.ABSENT || actual == ValuePair.ABSENT) {
            differences.add(place);
            return;
        }
        Shape one = Shape.of(expected, isMock);
        Shape other = Shape.of(actual, isMock);
        boolean isSameClass = expected.getClass() == actual.getClass();
        if (one.kind() == Shape.Kind.LAZY || other.kind() == Shape.Kind.LAZY) {
            doubt(place);
        } else if (one.kind() == Shape.Kind.LEAF || other.kind() == Shape.Kind.LEAF) {
            if (!Equality.same(expected, actual)) {
                differences.add(place);
            }
        } else if (isSameClass ? one.isReadable() : areComparable(expected, one, actual, other)) {
            visit(new Task(place, expected, actual, ignored));
        } else if (isSameClass
                || (isCollection(expected) && isCollection(actual) && !(one.isContainer() && other.isContainer()))) {
            doubt(place);
        } else {
            differences.add(place);
        }
    }

    private void visit(Task task) {
        List<Task> earlier =
                visits.computeIfAbsent(new ValuePair.Visit(task.expected, task.actual), unused -> new ArrayList<>(1));
        if (earlier.stream().noneMatch(task::isCoveredBy)) {
            LikeExample.requireWithinLimit(visits.size() / 2);
            earlier.add(task);
            pending.add(task);
        }
    }

    /** Containers of one kind are compared whatever their classes, unless one has fields of its own. */
    private static boolean areComparable(Object expected, Shape one, Object actual, Shape other) {
        return one.isContainer()
                ? one.kind() == other.kind()
                        && one.properties().isEmpty()
                        && other.properties().isEmpty()
                : expected instanceof Map.Entry
                        && actual instanceof Map.Entry
                        && ClassOrigins.isJdk(expected.getClass())
                        && ClassOrigins.isJdk(actual.getClass());
    }

    private static boolean isCollection(Object value) {
        return value instanceof Collection || value instanceof Map;
    }

    private void doubt(ValuePair place) {
        unknown = unknown == null ? place : unknown;
    }

    private void compareParts(Task task) {
        Shape shape = Shape.of(task.expected);
        for (Property property : shape.properties()) {
            IgnoredFields inside =
                    task.expected instanceof Map.Entry ? task.ignored : task.ignored.inside(property.name());
            if (inside != null) {
                compare(task.place.at(property.name(), property.of(task.expected), property.of(task.actual)), inside);
            }
        }
        if (!shape.isContainer()
                || (task.expected.getClass().isArray()
                        && !(task.expected instanceof Object[])
                        && Objects.deepEquals(task.expected, task.actual))) {
            return;
        }
        List<?> expected = shape.elementsOf(task.expected);
        List<?> actual = Shape.of(task.actual).elementsOf(task.actual);
        if (shape.kind() != Shape.Kind.SEQUENCE) {
            compareInAnyOrder(task, new ElementPairing(shape.kind(), expected, actual));
        } else if (expected.size() != actual.size()) {
            differences.add(task.place);
        } else {
            for (int i = 0; i < expected.size() && differences.size() < most; i++) {
                if (expected.get(i) != actual.get(i)) {
                    compare(task.place.at(i, expected.get(i), actual.get(i)), task.ignored);
                }
            }
        }
    }

    private void compareInAnyOrder(Task task, ElementPairing pairing) {
        IgnoredFields ignored = task.ignored;
        BiConsumer<ElementPairing.Item, ElementPairing.Item> descend =
                (one, other) -> pairing.placesOf(task.place, one, other).forEach(place -> compare(place, ignored));
        Predicate<ElementPairing.Item> hasLeafKey =
                item -> Shape.of(item.key(), isMock).kind() == Shape.Kind.LEAF;
        pairing.pairBy(item -> hasLeafKey.test(item) ? new LeafKey(item.key()) : null, descend);
        if (pairing.bothHave(hasLeafKey.negate())) {
            StructuralPartition sorted = partition();
            Function<ElementPairing.Item, @Nullable Object> numberOf =
                    item -> StructuralPartition.mix(sorted.numberOf(item.key()), sorted.numberOf(item.value()));
            if (sorted.isInexact()) {
                pairing.pairBy(item -> item.key() == null ? null : new Identity(item.key()), descend);
            }
            pairing.pairBy(numberOf, sorted.isInexact() ? descend : (one, other) -> {});
            if (sorted.hasLazy() && pairing.left() > 1) {
                // The right pairing may depend on values that are not loaded.
                doubt(task.place);
                return;
            }
            pairing.pairByKinship(item -> sorted.groupOf(item.key()), descend);
        }
        pairing.rest(task.place, most).forEach(place -> compare(place, ignored));
    }

    private StructuralPartition partition() {
        if (partition == null) {
            partition = new StructuralPartition(
                    Objects.requireNonNull(top.expected()), Objects.requireNonNull(top.actual()), ignoredAtTop, isMock);
        }
        return partition;
    }
}
