package dev.crispy.internal.call.world;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.call.log.CallLog;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A scope that owns spies, stubs and logs, and undoes them when it ends. There is one for each test and test class, one
 * for each application context, and one for the whole JVM.
 */
public sealed class World permits TestWorld {
    /** The owner of what static initializers make. Nothing ends it, so it keeps no list. */
    public static final World FOREVER = new World();

    /** As {@link #FOREVER}, but its spies work only in the worlds of tests and test classes. */
    public static final World EVERY_TEST = new World();

    /** Serves while no test framework has opened a world. */
    public static final World JVM = new World();

    private final AtomicInteger sequence = new AtomicInteger();
    private final List<Runnable> releases = new ArrayList<>();
    private final Map<Class<?>, Object> attachments = new HashMap<>();
    private final Map<Limits.Source, Function<String, Optional<String>>> properties = new ConcurrentHashMap<>();
    private Set<WorldResource> resources = new LinkedHashSet<>();
    private @Nullable Throwable swallowed;
    private int resets;

    private volatile @Nullable TransactionSource transactions;
    private volatile boolean hasSpies;
    private volatile boolean isClosed;
    private volatile boolean hasAnswered;
    private volatile boolean hasStubbedConstant;

    World() {}

    /** A world whose spies and stubs hold in every test, until it is closed. */
    public static World ofContext() {
        Ownership.worldsCanEnd();
        return new World();
    }

    public boolean isTest() {
        return false;
    }

    public final boolean isClosed() {
        return isClosed;
    }

    /** True if the spies and stubs that this world owns apply in the other world. */
    public boolean covers(World other) {
        return this != EVERY_TEST || other instanceof TestWorld;
    }

    public @Nullable TestWorld parent() {
        return null;
    }

    /** Whether a stub or a double has answered any call in this world. A reset does not change that. */
    public final boolean hasAnswered() {
        return hasAnswered;
    }

    public final void noteAnswer() {
        if (!hasAnswered) {
            hasAnswered = true;
        }
    }

    /** Whether a constant has been stubbed here or above. Its reads are not seen, so any value may have come from it. */
    public final boolean hasStubbedConstant() {
        World parent = parent();
        return hasStubbedConstant || (parent != null && parent.hasStubbedConstant());
    }

    public final void noteStubbedConstant() {
        hasStubbedConstant = true;
    }

    public final int nextSequence() {
        return sequence.incrementAndGet();
    }

    final int latestSequence() {
        return sequence.get();
    }

    public final Limits limits() {
        return Limits.of(key -> {
            for (Limits.Source source : Limits.Source.values()) {
                Optional<String> value = propertiesFrom(source).apply(key);
                if (value.isPresent()) {
                    return value;
                }
            }
            return Optional.ofNullable(System.getProperty(key));
        });
    }

    /** The source's properties in the nearest world that has any. The JVM's world stands above all others. */
    public final Function<String, Optional<String>> propertiesFrom(Limits.Source source) {
        Function<String, Optional<String>> own = properties.get(source);
        if (own != null) {
            return own;
        }
        return this == JVM
                ? key -> Optional.empty()
                : Objects.<World>requireNonNullElse(parent(), JVM).propertiesFrom(source);
    }

    public final void takeProperties(Limits.Source source, Function<String, Optional<String>> values) {
        properties.put(source, values);
    }

    /** Overrules {@code crispy.strict} here and in the worlds below. */
    public final void declareStrict(boolean isStrict) {
        takeProperties(
                Limits.Source.ANNOTATION,
                key -> Optional.of(String.valueOf(isStrict)).filter(unused -> key.equals(Limits.STRICT)));
    }

    /** Null outside an application context. */
    public final @Nullable TransactionSource transactions() {
        TransactionSource own = transactions;
        World parent = parent();
        return own != null || parent == null ? own : parent.transactions();
    }

    public final void learnOfTransactionsFrom(@Nullable TransactionSource source) {
        transactions = source;
    }

    /** Notes that a spy of Crispy's was made or used here. A Mockito mock counts only once a test asks for its spy. */
    public final void noteSpy() {
        hasSpies = true;
    }

    /** Whether its transactions must be observed: it has a source of them, and a spy whose calls could run in one. */
    public final boolean wantsTransactions() {
        TransactionSource source = transactions();
        return source != null && (source.context().hasSpies || hasSpiesHereOrAbove());
    }

    private boolean hasSpiesHereOrAbove() {
        World parent = parent();
        return hasSpies || (parent != null && parent.hasSpiesHereOrAbove());
    }

    /** The world's one object of a type, which lasts until the world is closed. */
    public final synchronized <T> T attachment(Class<T> type, Supplier<T> maker) {
        T known = type.cast(attachments.get(type));
        if (known == null) {
            known = maker.get();
            attachments.put(type, known);
        }
        return known;
    }

    public final void keep(WorldResource resource) {
        if (this == JVM && resource.endsWithItsTest()) {
            UnhookedNode.note(resource);
        }
        synchronized (this) {
            if (!isClosed) {
                if (this != FOREVER) {
                    resources.add(resource);
                }
                return;
            }
        }
        resource.undo();
    }

    /** Stops tracking the resource without undoing it. Returns false if it was not tracked. */
    public final synchronized boolean forget(WorldResource resource) {
        return resources.remove(resource);
    }

    /** Runs the action when the world ends; a reset does not. */
    public final void onClose(Runnable release) {
        synchronized (this) {
            if (!isClosed) {
                if (this != FOREVER && this != EVERY_TEST && this != JVM) {
                    releases.add(release);
                }
                return;
            }
        }
        release.run();
    }

    /** Keeps a failure that is about to be thrown into the code under test, which may swallow it. */
    public final synchronized <T extends Throwable> T remember(T failure) {
        if (swallowed == null) {
            swallowed = failure;
        }
        return failure;
    }

    public final synchronized List<WorldResource> resources() {
        return new ArrayList<>(resources);
    }

    public final List<CallLog> logs() {
        return resources().stream()
                .map(WorldResource::log)
                .filter(Objects::nonNull)
                .toList();
    }

    /** How often it has been reset, which tells the logs before a reset from those after it. */
    public final synchronized int resets() {
        return resets;
    }

    /** Throws the first failure, with any others suppressed in it. */
    public final void verify() {
        List<Throwable> failures = new ArrayList<>();
        synchronized (this) {
            if (swallowed != null) {
                failures.add(swallowed);
            }
        }
        for (WorldResource resource : resources()) {
            try {
                resource.verify();
            } catch (AssertionError | CrispyException failure) {
                failures.add(failure);
            }
        }
        if (failures.isEmpty()) {
            return;
        }
        Throwable first = failures.get(0);
        failures.stream().skip(1).limit(10).forEach(first::addSuppressed);
        if (first instanceof Error error) {
            throw error;
        }
        throw (RuntimeException) first;
    }

    public final void reset() {
        List<WorldResource> undone;
        synchronized (this) {
            undone = resources();
            // A new set, because clear() takes time in proportion to the largest size that the set has had.
            resources = new LinkedHashSet<>();
            swallowed = null;
            sequence.set(0);
            resets++;
        }
        for (int i = undone.size() - 1; i >= 0; i--) {
            undone.get(i).undo();
        }
    }

    /** Resets the world for the last time, and detaches the spies that it made. Closing twice does no harm. */
    public void close() {
        List<Runnable> due;
        synchronized (this) {
            isClosed = true;
            due = new ArrayList<>(releases);
            releases.clear();
            attachments.clear();
        }
        // A thread that the test has started may refer to this world for ever, and must not keep the context alive.
        transactions = null;
        try {
            reset();
        } finally {
            due.forEach(Runnable::run);
        }
    }
}
