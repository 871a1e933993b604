package dev.crispy.internal.world;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.text.ValueText;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The worlds that are open now, and the one that each thread works for. */
public final class Worlds {
    /** Serves while no test framework has opened a world. */
    public static final World JVM = new World(World.Kind.JVM, null, null);

    /** A list, because JUnit's pool lets a waiting thread run other tests meanwhile. */
    private static final ThreadLocal<Deque<World>> OF_THREAD = ThreadLocal.withInitial(ArrayDeque::new);

    private static final List<World> OPEN = new ArrayList<>();
    private static volatile List<World> innermost = List.of();
    private static volatile @Nullable World sole = JVM;

    private Worlds() {}

    /** The world of this thread's calls; null if several tests run and the thread is none of theirs. */
    public static @Nullable World certain() {
        World only = sole;
        if (only != null) {
            return only;
        }
        World own = ofThread();
        return own != null && (own.isTest() || innermost.contains(own)) ? own : null;
    }

    /** The running tests, and the classes that are between tests. */
    public static List<World> innermost() {
        return innermost;
    }

    /** The world that this thread's use of the API is about. */
    public static World current() {
        World world = certain();
        if (world != null) {
            return world;
        }
        List<World> tests = innermost.stream().filter(World::isTest).toList();
        if (tests.size() == 1) {
            return tests.get(0);
        }
        throw new CrispyException(
                "Cannot tell which test thread "
                        + ValueText.of(Thread.currentThread().getName())
                        + " works for: several are running. Do this on the test's own thread, and give the test @ExtendWith(CrispyExtension.class).");
    }

    /** As {@link #current()}, with what a test instance made before anyone could say whose it is. */
    public static World whole() {
        World world = current();
        if (world == JVM) {
            Owners.settle(JVM);
        }
        return world;
    }

    static @Nullable World ofThread() {
        Deque<World> own = OF_THREAD.get();
        own.removeIf(World::isClosed);
        return own.peek();
    }

    static synchronized World open(World.Kind kind, Class<?> testClass) {
        World world = new World(kind, classWorldAround(kind, testClass), testClass);
        OPEN.add(world);
        OF_THREAD.get().push(world);
        update();
        return world;
    }

    static synchronized void remove(World world) {
        OPEN.remove(world);
        OF_THREAD.get().remove(world);
        update();
    }

    /** A test lies in its class, and a nested class in the class around it or in a subclass of that. */
    private static @Nullable World classWorldAround(World.Kind kind, Class<?> testClass) {
        Class<?> outer = Modifier.isStatic(testClass.getModifiers()) ? null : testClass.getEnclosingClass();
        Predicate<World> fits = world -> world.kind == World.Kind.CLASS
                && world.testClass != null
                && (kind == World.Kind.TEST
                        ? world.testClass == testClass
                        : outer != null && outer.isAssignableFrom(world.testClass));
        World own = ofThread();
        return own != null && fits.test(own)
                ? own
                : OPEN.stream().filter(fits).reduce((older, newer) -> newer).orElse(null);
    }

    private static void update() {
        List<World> leaves = new ArrayList<>(OPEN);
        OPEN.forEach(world -> leaves.remove(world.parent));
        innermost = List.copyOf(leaves);
        sole = leaves.isEmpty() ? JVM : leaves.size() == 1 ? leaves.get(0) : null;
    }
}
