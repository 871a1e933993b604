package dev.crispy.internal.argument.compare;

import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Property;
import dev.crispy.internal.base.value.Shape;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the objects of two object graphs into groups of structurally equal ones, so that the elements of two sets can
 * be paired without trying every pair.
 *
 * <p>This is partition refinement. Objects are first grouped by the values that they hold directly. A group is then
 * split for as long as its members refer to objects in different groups. After a split, only the objects that refer to
 * a moved object are looked at again.
 */
final class StructuralPartition {
    /** Objects that are equal as far as is known. The parent is the group that they were split from. */
    static final class Group {
        final int id;
        final @Nullable Group parent;
        private int size;
        private long signature;

        private Group(int id, @Nullable Group parent) {
            this.id = id;
            this.parent = parent;
        }
    }

    private static final class Node {
        final Object value;
        final IgnoredFields ignored;
        Group group = UNSORTED;
        /**
         * A hash of the groups that this object refers to. It is a sum, so the order of a set's elements does not
         * matter.
         */
        long signature;

        @Nullable
        Edge holders;

        boolean isDue = true;
        boolean isTop;

        Node(Object value, IgnoredFields ignored) {
            this.value = value;
            this.ignored = ignored;
        }
    }

    private record Edge(Node holder, int label, @Nullable Edge next) {}

    private static final Group UNSORTED = new Group(0, null);
    private static final int ANY_POSITION = -1;

    private final Predicate<Object> isMock;
    private final List<Node> nodes = new ArrayList<>();
    private final IdentityHashMap<Object, Node> known = new IdentityHashMap<>();
    private final Map<Object, Integer> numbers = new HashMap<>();
    private int groups;
    private boolean isInexact;
    private boolean hasLazy;

    StructuralPartition(Object expected, Object actual, IgnoredFields ignored, Predicate<Object> isMock) {
        this.isMock = isMock;
        nodeOf(expected, ignored).isTop = true;
        nodeOf(actual, ignored).isTop = true;
        Map<Long, Group> byContent = new HashMap<>();
        for (int i = 0; i < nodes.size(); i++) {
            LikeExample.requireWithinLimit(i / 4);
            Node node = nodes.get(i);
            node.group = byContent.computeIfAbsent(read(node), unused -> new Group(++groups, null));
            node.group.size++;
        }
        List<Node> due = new ArrayList<>(nodes);
        nodes.forEach(node -> tellHolders(node, 1, due));
        for (List<Node> round = due; !round.isEmpty(); ) {
            round = split(round);
        }
    }

    /**
     * True if the members of a group may still differ, so that the caller must compare them. That is so if an object could
     * not be read, or if it was read without a field that only one of the paths to it ignores.
     */
    boolean isInexact() {
        return isInexact;
    }

    /** True if some value is not loaded. It is in no group with a loaded value, although they might turn out equal. */
    boolean hasLazy() {
        return hasLazy;
    }

    /** The value's group, or null for a leaf value. */
    @Nullable
    Group groupOf(@Nullable Object value) {
        Node node = known.get(value);
        return node == null ? null : node.group;
    }

    /** The same number for values that are alike. */
    long numberOf(@Nullable Object value) {
        Group group = groupOf(value);
        return group != null ? mix(1, group.id) : numberOfLeaf(value);
    }

    private Node nodeOf(Object value, IgnoredFields ignored) {
        return known.computeIfAbsent(value, unused -> {
            Node node = new Node(value, ignored);
            nodes.add(node);
            return node;
        });
    }

    /** Adds an edge for each object that the node refers to, and returns a hash of its type and its leaf values. */
    private long read(Node node) {
        Shape shape = Shape.of(node.value, isMock);
        isInexact |= !shape.isReadable();
        hasLazy |= shape.kind() == Shape.Kind.LAZY;
        long content = number(
                shape.isContainer() && shape.properties().isEmpty()
                        ? shape.kind()
                        : node.value instanceof Map.Entry && ClassOrigins.isJdk(node.value.getClass())
                                ? Map.Entry.class
                                : node.value.getClass());
        int label = ANY_POSITION;
        for (Property property : shape.properties()) {
            IgnoredFields inside =
                    node.value instanceof Map.Entry ? node.ignored : node.ignored.inside(property.name());
            label--;
            content += inside == null ? 0 : link(node, label, property.of(node.value), inside);
        }
        List<?> elements = shape.elementsOf(node.value);
        for (int i = 0; i < elements.size(); i++) {
            content +=
                    link(node, shape.kind() == Shape.Kind.SEQUENCE ? i : ANY_POSITION, elements.get(i), node.ignored);
        }
        return content;
    }

    private long link(Node holder, int label, @Nullable Object part, IgnoredFields ignored) {
        if (part == null || Shape.of(part, isMock).kind() == Shape.Kind.LEAF) {
            return mix(numberOfLeaf(part), label);
        }
        Node node = nodeOf(part, ignored);
        isInexact |= !node.isTop && !ignored.here().containsAll(node.ignored.here());
        node.holders = new Edge(holder, label, node.holders);
        return mix(0, label);
    }

    private long numberOfLeaf(@Nullable Object value) {
        boolean isWhole = value != null
                && Widening.isWhole(value)
                && !(value instanceof BigInteger big && big.bitLength() >= Long.SIZE);
        return value instanceof Number whole && isWhole ? mix(2, whole.longValue()) : number(new LeafKey(value));
    }

    private long number(Object key) {
        return mix(3, numbers.computeIfAbsent(key, unused -> numbers.size()));
    }

    /** Splits the groups of these nodes by signature, and returns the nodes whose signatures that has changed. */
    private List<Node> split(List<Node> due) {
        due.sort(Comparator.<Node>comparingInt(node -> node.group.id).thenComparingLong(node -> node.signature));
        due.forEach(node -> node.isDue = false);
        List<List<Node>> leaving = new ArrayList<>();
        for (List<Node> members : runs(due, node -> node.group.id)) {
            Group group = members.get(0).group;
            List<List<Node>> parts = runs(members, node -> node.signature);
            if (members.size() == group.size) {
                group.signature = Collections.max(parts, Comparator.comparingInt(List::size))
                        .get(0)
                        .signature;
            }
            parts.stream()
                    .filter(part -> part.get(0).signature != group.signature)
                    .forEach(leaving::add);
        }
        List<Group> homes = new ArrayList<>();
        for (List<Node> part : leaving) {
            Group home = new Group(++groups, part.get(0).group);
            home.signature = part.get(0).signature;
            home.size = part.size();
            part.get(0).group.size -= part.size();
            homes.add(home);
        }
        List<Node> next = new ArrayList<>();
        for (int i = 0; i < leaving.size(); i++) {
            for (Node node : leaving.get(i)) {
                tellHolders(node, -1, next);
                node.group = homes.get(i);
                tellHolders(node, 1, next);
            }
        }
        return next;
    }

    private static void tellHolders(Node node, int sign, List<Node> due) {
        for (Edge edge = node.holders; edge != null; edge = edge.next) {
            edge.holder.signature += sign * mix(node.group.id, edge.label);
            if (!edge.holder.isDue) {
                edge.holder.isDue = true;
                due.add(edge.holder);
            }
        }
    }

    private static List<List<Node>> runs(List<Node> sorted, ToLongFunction<Node> key) {
        List<List<Node>> runs = new ArrayList<>();
        int start = 0;
        for (int i = 1; i <= sorted.size(); i++) {
            if (i == sorted.size() || key.applyAsLong(sorted.get(i)) != key.applyAsLong(sorted.get(start))) {
                runs.add(sorted.subList(start, i));
                start = i;
            }
        }
        return runs;
    }

    /** Spreads two numbers over 64 bits, so that different sums of them do not coincide. */
    static long mix(long one, long other) {
        return scramble(scramble(one + 1) + other);
    }

    private static long scramble(long value) {
        long mixed = (value ^ (value >>> 30)) * 0xbf58476d1ce4e5b9L;
        mixed = (mixed ^ (mixed >>> 27)) * 0x94d049bb133111ebL;
        return mixed ^ (mixed >>> 31);
    }
}
