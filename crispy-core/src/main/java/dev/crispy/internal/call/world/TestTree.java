package dev.crispy.internal.call.world;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The nodes of the test tree that are running now, and which of them a thread works for. */
public final class TestTree {
    private static final List<TestWorld> OPEN = new ArrayList<>();

    private static volatile List<TestWorld> leaves = List.of();
    private static volatile @Nullable World sole = World.JVM;

    private TestTree() {}

    public static synchronized @Nullable TestWorld find(String id) {
        for (TestWorld world : OPEN) {
            if (id.equals(world.id)) {
                return world;
            }
        }
        return null;
    }

    /**
     * Finds the node's world, or opens it if no other hook has. A world may have been opened for a test instance before
     * it was known which test that was for; the test then adopts that world.
     */
    public static synchronized TestWorld open(
            @Nullable String id, TestWorld.Level level, @Nullable TestWorld parent, Class<?> testClass) {
        TestWorld world = id == null ? null : find(id);
        if (world != null) {
            return world;
        }
        world = level == TestWorld.Level.METHOD ? unnamedTest() : null;
        if (world == null) {
            Ownership.worldsCanEnd();
            world = new TestWorld(level, parent, testClass);
            OPEN.add(world);
        }
        world.moveUnder(parent, testClass);
        world.id = id;
        update();
        return world;
    }

    /** The world that was opened for a test instance on this thread, if no test has adopted it yet. */
    public static @Nullable TestWorld unnamedTest() {
        TestWorld own = ThreadBinding.ofThisThread().world();
        return own != null && own.id == null && own.isTest() && own.isAwaitingInstance() ? own : null;
    }

    /** The running tests, and the containers that are between tests. */
    public static List<TestWorld> leaves() {
        return leaves;
    }

    /** The world of this thread's calls; null if several tests run and the thread is none of theirs. */
    public static @Nullable World forCalls() {
        World only = sole;
        if (only != null) {
            return only;
        }
        TestWorld own = ThreadBinding.ofThisThread().world();
        return own != null && (own.isTest() || leaves.contains(own)) ? own : null;
    }

    /** The world that this thread's use of the API is about; null if that is not certain. */
    public static @Nullable World forApi() {
        World own = ThreadBinding.ofThisThread().world();
        return own != null ? own : sole;
    }

    /** As {@link #forApi()}, but settles for the one running test, or refuses. */
    public static World current() {
        World world = forApi();
        if (world != null) {
            return world;
        }
        List<TestWorld> tests = leaves.stream().filter(World::isTest).toList();
        if (tests.size() == 1) {
            return tests.get(0);
        }
        throw new CrispyException(
                "Cannot tell which test thread "
                        + ValueText.of(Thread.currentThread().getName())
                        + " works for: several are running. Do this on the test's own thread, and give the test @ExtendWith(CrispyExtension.class).");
    }

    /** The most recently opened world of exactly this test class, or null. */
    static synchronized @Nullable TestWorld ofClass(Class<?> testClass) {
        TestWorld newest = null;
        for (TestWorld world : OPEN) {
            newest = world.level() == TestWorld.Level.CLASS && world.testClass() == testClass ? world : newest;
        }
        return newest;
    }

    static synchronized void remove(TestWorld world) {
        if (OPEN.remove(world)) {
            update();
        }
    }

    private static void update() {
        List<TestWorld> childless = new ArrayList<>(OPEN);
        for (TestWorld world : OPEN) {
            childless.remove(world.parent());
        }
        leaves = childless;
        sole = childless.isEmpty() ? World.JVM : childless.size() == 1 ? childless.get(0) : null;
    }
}
