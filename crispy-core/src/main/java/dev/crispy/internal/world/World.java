package dev.crispy.internal.world;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.log.CallLog;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** What one test, one test class, one application context or the whole JVM has spied, stubbed and logged. */
public final class World {
    /** The owner of what static initializers make. Nothing ends it, so it keeps no list. */
    public static final World FOREVER = new World(Kind.FOREVER, null, null);

    enum Kind {
        FOREVER,
        JVM,
        CONTEXT,
        UNCLAIMED,
        CLASS,
        TEST
    }

    final Kind kind;
    final @Nullable World parent;
    final @Nullable Class<?> testClass;
    final List<Class<?>> openers = new ArrayList<>();

    private final AtomicInteger sequence = new AtomicInteger();
    private Set<WorldResource> parts = new LinkedHashSet<>();
    private final List<Runnable> releases = new ArrayList<>();
    private @Nullable Throwable swallowed;
    private volatile @Nullable World heir;
    private volatile @Nullable Limits limits;
    private volatile boolean isClosed;

    World(Kind kind, @Nullable World parent, @Nullable Class<?> testClass) {
        this.kind = kind;
        this.parent = parent;
        this.testClass = testClass;
    }

    /** A world whose spies and stubs hold in every test, until it is closed. */
    public static World ofContext() {
        return new World(Kind.CONTEXT, null, null);
    }

    public boolean isTest() {
        return kind == Kind.TEST;
    }

    public boolean isClosed() {
        return isClosed;
    }

    /** Whether what this world owns is in force in the other. */
    public boolean covers(World other) {
        World owner = finalOwner();
        if (owner.kind != Kind.CLASS && owner.kind != Kind.TEST) {
            return true;
        }
        for (World each = other; each != null; each = each.parent) {
            if (each == owner) {
                return true;
            }
        }
        return false;
    }

    /** Whether what this world owns ends no later than the other world. */
    public boolean endsWith(World other) {
        World owner = finalOwner();
        return owner == other || owner.kind == Kind.UNCLAIMED;
    }

    public int nextSequence() {
        return sequence.incrementAndGet();
    }

    public Limits limits() {
        Limits own = limits;
        return own != null ? own : parent != null ? parent.limits() : Limits.ofSystemProperties();
    }

    public void limitBy(Limits limits) {
        this.limits = limits;
    }

    public void keep(WorldResource part) {
        World owner = finalOwner();
        synchronized (owner) {
            if (!owner.isClosed) {
                if (owner.kind != Kind.FOREVER) {
                    owner.parts.add(part);
                }
                return;
            }
        }
        part.undo();
    }

    public void forget(WorldResource part) {
        World owner = finalOwner();
        synchronized (owner) {
            owner.parts.remove(part);
        }
    }

    /** Runs the action when the world ends; a reset does not. */
    public void onClose(Runnable release) {
        World owner = finalOwner();
        synchronized (owner) {
            if (!owner.isClosed) {
                if (owner.kind != Kind.FOREVER && owner.kind != Kind.JVM) {
                    owner.releases.add(release);
                }
                return;
            }
        }
        release.run();
    }

    /** Keeps a failure that is about to be thrown into the code under test, which may swallow it. */
    public synchronized <T extends Throwable> T remember(T failure) {
        if (swallowed == null) {
            swallowed = failure;
        }
        return failure;
    }

    public List<CallLog> logs() {
        return copyOfParts().stream()
                .map(WorldResource::log)
                .filter(Objects::nonNull)
                .toList();
    }

    /** Throws the first failure, with any others suppressed in it. */
    public void verify() {
        List<Throwable> failures = new ArrayList<>();
        synchronized (this) {
            if (swallowed != null) {
                failures.add(swallowed);
            }
        }
        for (WorldResource part : copyOfParts()) {
            try {
                part.verify();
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

    public void reset() {
        List<WorldResource> undone;
        synchronized (this) {
            undone = new ArrayList<>(parts);
            // Clearing would cost what the set has ever held.
            parts = new LinkedHashSet<>();
            swallowed = null;
            sequence.set(0);
        }
        for (int i = undone.size() - 1; i >= 0; i--) {
            undone.get(i).undo();
        }
    }

    /** Resets the world for the last time, and detaches the spies that it made. */
    public void close() {
        List<Runnable> due;
        synchronized (this) {
            isClosed = true;
            due = List.copyOf(releases);
            releases.clear();
        }
        try {
            reset();
        } finally {
            due.forEach(Runnable::run);
        }
    }

    /** Hands everything over to the world that turned out to own it. */
    synchronized void bequeathTo(World owner) {
        heir = owner;
        parts.forEach(owner::keep);
        releases.forEach(owner::onClose);
        parts.clear();
        releases.clear();
    }

    private World finalOwner() {
        World owner = heir;
        return owner == null ? this : owner;
    }

    private synchronized List<WorldResource> copyOfParts() {
        return List.copyOf(parts);
    }
}
