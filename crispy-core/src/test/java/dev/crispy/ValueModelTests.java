package dev.crispy;

import static dev.crispy.Args.like;
import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static dev.crispy.testing.Outcomes.failureOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.Calls;
import dev.crispy.fixtures.Cart;
import dev.crispy.junit.CrispyExtension;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** For random graphs, a snapshot is like its original until one part is changed, and the difference names that part. */
@ExtendWith(CrispyExtension.class)
class ValueModelTests {
    static class Node {
        String label;
        int weight;
        Node next;
        final List<Node> list = new ArrayList<>();
        final Set<Node> set = new HashSet<>();
        final Map<String, Node> byName = new HashMap<>();
        final Map<Node, Integer> scores = new HashMap<>();
        final int[] numbers = new int[2];
        final StringBuilder notes = new StringBuilder();
        Box box;
    }

    record Box(Optional<Node> content, List<String> tags) {}

    /** Few labels, so that many nodes look alike. Each node is reachable from the first. */
    private static List<Node> graph(long seed) {
        Random random = new Random(seed);
        List<Node> nodes =
                Stream.generate(Node::new).limit(1 + random.nextInt(25)).toList();
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            node.label = "label " + random.nextInt(2);
            node.box = new Box(
                    Optional.of(nodes.get(random.nextInt(nodes.size()))).filter(unused -> random.nextBoolean()),
                    new ArrayList<>());
            node.next = random.nextBoolean() ? null : nodes.get(random.nextInt(nodes.size()));
            link(nodes.get(random.nextInt(Math.max(1, i))), node, i, random);
            link(nodes.get(random.nextInt(nodes.size())), node, -i, random);
        }
        return nodes;
    }

    private static void link(Node from, Node to, int key, Random random) {
        switch (random.nextInt(5)) {
            case 0 -> from.list.add(to);
            case 1 -> from.byName.put("key " + key, to);
            case 2 -> from.scores.put(to, 1);
            default -> from.set.add(to);
        }
    }

    /** Returns what the difference must say. */
    private static String change(Node node, int kind) {
        switch (kind) {
            case 0 -> node.label = "changed";
            case 1 -> node.weight = 77;
            case 2 -> node.numbers[1] = 77;
            case 3 -> node.notes.append("changed");
            case 4 -> node.box.tags.add("changed");
            default -> node.byName.put("changed", null);
        }
        return List.of(
                        ".label: expected \"changed\"",
                        ".weight: expected 77",
                        ".numbers[1]: expected 77",
                        ".notes: expected \"changed\"",
                        ".box.tags: expected [\"changed\"]",
                        ".byName[\"changed\"]: expected null")
                .get(kind);
    }

    @Test
    void aSnapshotIsLikeItsOriginalUntilAnyPartChanges() {
        for (long seed = 0; seed < Long.getLong("values.seeds", 300); seed++) {
            Cart cart = doubleOf(Cart.class, Crispy.snapshotArguments());
            List<Node> nodes = graph(seed);
            Node twin = graph(seed).get(0);
            cart.keep(nodes.get(0));
            Calls<Object> likeTheOriginal = spy(cart).on(c -> c.keep(like(nodes.get(0))));
            assertThat(likeTheOriginal.count()).as("seed %d", seed).isOne();

            Random random = new Random(~seed);
            String difference = change(nodes.get(random.nextInt(nodes.size())), random.nextInt(6));

            assertThat(failureOf(likeTheOriginal::verify)).as("seed %d", seed).contains(difference);
            assertThat(spy(cart).on(c -> c.keep(like(twin))).count())
                    .as("seed %d", seed)
                    .isOne();
            CrispyWorld.reset();
        }
    }
}
