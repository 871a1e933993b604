package dev.crispy.internal.call.world;

import dev.crispy.api.CrispyException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A test or a container that has neither Crispy's extension nor its Spring listener, and so runs in the JVM's world.
 * The stubs, expectations and constants that are made while it runs are removed when it ends. Spies and logs stay, as
 * they do for a program that resets the world itself.
 */
public final class UnhookedNode {
    private static final List<UnhookedNode> RUNNING = new ArrayList<>();

    private final String id;
    private final @Nullable String parentId;
    private final boolean isTest;
    private final Thread thread = Thread.currentThread();
    private final List<WorldResource> made = new ArrayList<>(0);
    private final List<Supplier<@Nullable String>> checks = new ArrayList<>(0);

    private UnhookedNode(String id, @Nullable String parentId, boolean isTest) {
        this.id = id;
        this.parentId = parentId;
        this.isTest = isTest;
    }

    public static synchronized void begin(String id, @Nullable String parentId, boolean isTest) {
        RUNNING.add(new UnhookedNode(id, parentId, isTest));
    }

    /** Removes what the node has made. Returns what it has left unchecked, each in words that follow "has ended with". */
    public static List<String> end(String id) {
        UnhookedNode node = remove(id);
        if (node == null) {
            return List.of();
        }
        List<String> unchecked = new ArrayList<>();
        for (int i = node.made.size() - 1; i >= 0; i--) {
            WorldResource resource = node.made.get(i);
            if (World.JVM.forget(resource)) {
                String declaration = resource.uncheckedDeclaration();
                if (declaration != null) {
                    unchecked.add(
                            0,
                            "an expectation that nobody checked.\n" + node.verdictOn(resource, declaration)
                                    + "\nIn Jupiter, add @ExtendWith(CrispyExtension.class), or set junit.jupiter.extensions.autodetection.enabled=true."
                                    + " Elsewhere, call CrispyWorld.verify() at the end of the test.");
                }
                resource.undo();
            }
        }
        node.checks.stream().map(Supplier::get).filter(Objects::nonNull).forEach(unchecked::add);
        return unchecked;
    }

    /** Has the current node run the check when it ends. The check returns a complaint for {@link #end}, or null. */
    public static synchronized void checkAtEnd(Supplier<@Nullable String> check) {
        current().ifPresent(node -> node.checks.add(check));
    }

    static synchronized void note(WorldResource resource) {
        current().ifPresent(node -> node.made.add(resource));
    }

    /** The node that this thread is running, or else the only running node. */
    private static Optional<UnhookedNode> current() {
        List<UnhookedNode> leaves = RUNNING.stream()
                .filter(node -> RUNNING.stream().noneMatch(other -> node.id.equals(other.parentId)))
                .toList();
        List<UnhookedNode> own = leaves.stream()
                .filter(node -> node.thread == Thread.currentThread())
                .toList();
        return !own.isEmpty()
                ? Optional.of(own.get(own.size() - 1))
                : leaves.size() == 1 ? Optional.of(leaves.get(0)) : Optional.empty();
    }

    private static synchronized @Nullable UnhookedNode remove(String id) {
        for (int i = RUNNING.size() - 1; i >= 0; i--) {
            if (RUNNING.get(i).id.equals(id)) {
                return RUNNING.remove(i);
            }
        }
        return null;
    }

    private String verdictOn(WorldResource expectation, String declaration) {
        try {
            expectation.verify();
            return "It was met, but could not have failed the test." + declaration;
        } catch (AssertionError | CrispyException unmet) {
            leaveToParent(unmet);
            return String.valueOf(unmet.getMessage());
        }
    }

    /**
     * Keeps an unmet expectation for the test's class, because a program may call {@code verify} only after all its
     * tests.
     */
    private void leaveToParent(Throwable unmet) {
        synchronized (UnhookedNode.class) {
            RUNNING.stream().filter(node -> isTest && node.id.equals(parentId)).forEach(parent -> {
                WorldResource failure = new WorldResource() {
                    @Override
                    public void undo() {}

                    @Override
                    public void verify() {
                        if (!parent.hasRunningChild()) {
                            throw new AssertionError(unmet.getMessage(), unmet);
                        }
                    }
                };
                parent.made.add(failure);
                World.JVM.keep(failure);
            });
        }
    }

    private boolean hasRunningChild() {
        synchronized (UnhookedNode.class) {
            return RUNNING.stream().anyMatch(node -> id.equals(node.parentId));
        }
    }
}
