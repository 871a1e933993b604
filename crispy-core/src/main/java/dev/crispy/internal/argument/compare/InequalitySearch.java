package dev.crispy.internal.argument.compare;

import dev.crispy.internal.base.equality.Equality;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.base.value.Shape;
import dev.crispy.internal.jvm.bytecode.EqualsFields;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Finds out why two values are not equal, by following what their {@code equals} reads. */
final class InequalitySearch {
    private static final int DEEPEST = 50;

    private final List<ValuePair> found = new ArrayList<>();
    private final Set<ValuePair.Visit> visited = new HashSet<>();

    private InequalitySearch() {}

    static List<ValuePair> between(@Nullable Object expected, @Nullable Object actual) {
        InequalitySearch search = new InequalitySearch();
        search.explain(ValuePair.top(expected, actual), 0, true);
        return search.found;
    }

    /**
     * Records the differing parts inside the pair, or the pair itself if no part differs. An Integer equals a Long of
     * the same value only as a whole argument, not inside an object's {@code equals}.
     */
    private void explain(ValuePair place, int depth, boolean isArgument) {
        int before = found.size();
        Object expected = place.expected();
        Object actual = place.actual();
        if (expected != null
                && actual != null
                && expected != ValuePair.ABSENT
                && actual != ValuePair.ABSENT
                && depth < DEEPEST) {
            if (!visited.add(new ValuePair.Visit(expected, actual))) {
                return;
            }
            if (Shape.lacksEquals(expected.getClass())) {
                found.addAll(new StateComparison(place, IgnoredFields.NONE, value -> false, Differences.MOST_COUNTED)
                        .differences());
            } else {
                boolean areArguments = isArgument && expected.getClass().isArray();
                forEachPart(place, expected, actual, part -> {
                    if (!areEqual(part, areArguments)) {
                        explain(part, depth + 1, areArguments);
                    }
                });
            }
        }
        if (found.size() == before) {
            found.add(place);
        }
    }

    private void forEachPart(ValuePair place, Object expected, Object actual, Consumer<ValuePair> visit) {
        Shape one = Shape.of(expected);
        Shape other = Shape.of(actual);
        if (expected.getClass() == actual.getClass() && one.kind() == other.kind()) {
            one.properties().stream()
                    .filter(property -> EqualsFields.mayRead(expected.getClass(), property.name()))
                    .forEach(property ->
                            visit.accept(place.at(property.name(), property.of(expected), property.of(actual))));
        }
        if (!one.isContainer() || one.kind() != other.kind()) {
            return;
        }
        List<?> wanted = one.elementsOf(expected);
        List<?> got = other.elementsOf(actual);
        if (one.kind() != Shape.Kind.SEQUENCE) {
            ElementPairing pairing = new ElementPairing(one.kind(), wanted, got);
            pairing.pairBy(
                    item -> Optional.ofNullable(item.key()),
                    (left, right) -> pairing.placesOf(place, left, right).stream()
                            .skip(1)
                            .filter(unused -> hasRoom())
                            .forEach(visit));
            pairing.rest(place, Differences.MOST_COUNTED).forEach(visit);
        } else if (wanted.size() == got.size()) {
            for (int i = 0; i < wanted.size() && hasRoom(); i++) {
                if (wanted.get(i) != got.get(i)) {
                    visit.accept(place.at(i, wanted.get(i), got.get(i)));
                }
            }
        }
    }

    private boolean hasRoom() {
        return found.size() < Differences.MOST_COUNTED;
    }

    private static boolean areEqual(ValuePair place, boolean areArguments) {
        if (Shape.of(place.expected()).kind() == Shape.Kind.LAZY
                || Shape.of(place.actual()).kind() == Shape.Kind.LAZY) {
            return place.expected() == place.actual();
        }
        return areArguments
                ? Equality.same(place.expected(), place.actual())
                : UserCode.call(() -> Objects.deepEquals(place.expected(), place.actual()));
    }
}
