package dev.crispy.internal.argument.compare;

import dev.crispy.internal.base.value.Shape;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Pairs the elements of two sets, or the entries of two maps, so that they can be compared one by one. */
final class ElementPairing {
    /** An element, or the key and the value of an entry. */
    record Item(int index, @Nullable Object key, @Nullable Object value) {}

    private final boolean isMap;
    private List<Item> expected;
    private List<Item> actual;

    ElementPairing(Shape.Kind kind, List<?> expected, List<?> actual) {
        this.isMap = kind == Shape.Kind.MAP;
        this.expected = itemsOf(expected);
        this.actual = itemsOf(actual);
    }

    /** True if each side has an unpaired item that passes the test. */
    boolean bothHave(Predicate<Item> test) {
        return expected.stream().anyMatch(test) && actual.stream().anyMatch(test);
    }

    int left() {
        return Math.min(expected.size(), actual.size());
    }

    /** Pairs the unpaired items for which the function gives equal marks. An item whose mark is null stays unpaired. */
    void pairBy(Function<Item, @Nullable Object> markOf, BiConsumer<Item, Item> pair) {
        Map<Object, Integer> first = new HashMap<>();
        int[] next = new int[actual.size()];
        for (int i = actual.size() - 1; i >= 0; i--) {
            Object mark = markOf.apply(actual.get(i));
            next[i] = mark == null ? -1 : Objects.requireNonNullElse(first.put(mark, i), -1);
        }
        BitSet taken = new BitSet();
        List<Item> unpaired = new ArrayList<>();
        for (Item item : expected) {
            Object mark = markOf.apply(item);
            int match = first.getOrDefault(mark, -1);
            if (match < 0) {
                unpaired.add(item);
            } else {
                first.put(mark, next[match]);
                taken.set(match);
                pair.accept(item, actual.get(match));
            }
        }
        expected = unpaired;
        actual = IntStream.range(0, actual.size())
                .filter(i -> !taken.get(i))
                .mapToObj(actual::get)
                .toList();
    }

    /**
     * Pairs the remaining items with the most similar ones. Items whose groups were split apart last are the most
     * similar, and are paired first.
     */
    void pairByKinship(Function<Item, StructuralPartition.@Nullable Group> groupOf, BiConsumer<Item, Item> pair) {
        record Kin(Deque<Item> expected, Deque<Item> actual) {}
        TreeMap<StructuralPartition.Group, Kin> byGroup = new TreeMap<>(Comparator.comparingInt(group -> group.id));
        Kin strangers = new Kin(new ArrayDeque<>(), new ArrayDeque<>());
        Function<StructuralPartition.@Nullable Group, Kin> kinOf = group -> group == null
                ? strangers
                : byGroup.computeIfAbsent(group, unused -> new Kin(new ArrayDeque<>(1), new ArrayDeque<>(1)));
        expected.forEach(item -> kinOf.apply(groupOf.apply(item)).expected.add(item));
        actual.forEach(item -> kinOf.apply(groupOf.apply(item)).actual.add(item));
        for (var youngest = byGroup.pollLastEntry(); youngest != null; youngest = byGroup.pollLastEntry()) {
            Kin kin = youngest.getValue();
            while (!kin.expected.isEmpty() && !kin.actual.isEmpty()) {
                pair.accept(kin.expected.remove(), kin.actual.remove());
            }
            Kin older = kinOf.apply(youngest.getKey().parent);
            older.expected.addAll(kin.expected);
            older.actual.addAll(kin.actual);
        }
        expected = List.copyOf(strangers.expected);
        actual = List.copyOf(strangers.actual);
    }

    /** What to compare for two paired items: the elements of a set, or the keys and the values of a map. */
    List<ValuePair> placesOf(ValuePair container, Item one, Item other) {
        return isMap
                ? List.of(
                        container.at("keySet()", one.key, other.key),
                        container.at(new ValuePair.Key(one.key), one.value, other.value))
                : List.of(container.at(one.index, one.key, other.key));
    }

    /** Describes the first few items that are still unpaired. Each of them is a difference. */
    List<ValuePair> rest(ValuePair container, int most) {
        List<ValuePair> places = new ArrayList<>();
        expected = expected.subList(0, Math.min(most, expected.size()));
        // First pair keys that print alike but have different types, such as 1 and "1". Only numbers and strings are
        // printed for this.
        pairBy(
                item -> item.key instanceof Number || item.key instanceof String ? item.key.toString() : null,
                (one, other) -> places.add(placesOf(container, one, other).get(0)));
        pairBy(
                item -> isMap && !Shape.of(item.key).isReadable() ? null : "",
                (one, other) -> places.addAll(placesOf(container, one, other)));
        expected.forEach(item -> places.add(
                isMap
                        ? container.at(new ValuePair.Key(item.key), item.value, ValuePair.ABSENT)
                        : container.at("", item.key, ValuePair.ABSENT)));
        actual.stream()
                .limit(most)
                .forEach(item -> places.add(
                        isMap
                                ? container.at(new ValuePair.Key(item.key), ValuePair.ABSENT, item.value)
                                : container.at("", ValuePair.ABSENT, item.key)));
        return places;
    }

    private List<Item> itemsOf(List<?> elements) {
        List<Item> items = new ArrayList<>(elements.size());
        for (Object element : elements) {
            items.add(
                    isMap && element instanceof Map.Entry<?, ?> entry
                            ? new Item(items.size(), entry.getKey(), entry.getValue())
                            : new Item(items.size(), element, null));
        }
        return items;
    }
}
