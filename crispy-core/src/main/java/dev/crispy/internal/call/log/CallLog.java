package dev.crispy.internal.call.log;

import dev.crispy.api.CrispyException;
import java.lang.ref.SoftReference;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.LongAdder;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The calls of one spy in one world. Writers take no lock. */
public final class CallLog {
    private static final int MOST_MISSES = 1_000;

    private static final long LONGEST_SLEEP = TimeUnit.MILLISECONDS.toNanos(20);

    private record Entries(CallArray calls, Queue<Outcome> outcomes, boolean areGone) {
        Entries(int limit, boolean areGone) {
            this(new CallArray(limit), new ConcurrentLinkedQueue<>(), areGone);
        }
    }

    /** Takes the place of entries that the JVM has reclaimed. It has no room. */
    private static final Entries GONE = new Entries(0, true);

    /** Null while the log is expendable. */
    private volatile @Nullable Entries held;

    private @Nullable SoftReference<Entries> expendable;

    private final AtomicInteger outcomeCount = new AtomicInteger();
    private final String name;
    private final int limit;
    private final boolean isBackground;
    private @Nullable StatementStore statements;
    private volatile @Nullable Map<String, LongAdder> dropped;
    private volatile @Nullable List<Thread> waiters;

    private volatile boolean hasRetractions;
    private volatile boolean hasManyMisses;
    private Map<Call, List<?>> missedStubs = Map.of();

    public CallLog(String name, int limit, boolean isBackground) {
        this.isBackground = isBackground;
        this.name = name;
        this.limit = limit;
        this.held = new Entries(limit, false);
    }

    /** Lets the JVM reclaim the calls when memory runs short, until {@link #hold} is called. Call it before the first call. */
    public synchronized void makeExpendable() {
        expendable = new SoftReference<>(entries());
        held = null;
    }

    public boolean isExpendable() {
        return held == null;
    }

    /** Keeps the calls and their values from now on, because a test has asked for them. */
    public void hold() {
        if (isExpendable()) {
            Entries kept = entries();
            held = kept;
            for (Call call : kept.calls.from(0)) {
                if (call instanceof WeakCall weak) {
                    weak.pin();
                }
            }
        }
    }

    /** Why calls are missing, in words that follow the spy's name; null if none are. */
    public @Nullable String gap() {
        return entries().areGone
                ? "gave up its calls when memory ran short"
                : dropped != null ? "passed crispy.max-messages; its later calls are missing" : null;
    }

    private Entries entries() {
        Entries strong = held;
        return strong != null
                ? strong
                : Objects.requireNonNullElse(Objects.requireNonNull(expendable).get(), GONE);
    }

    /** The spy's name, ready to print. */
    public String name() {
        return name;
    }

    /**
     * A distinct name for each log: the second of one name gets "#2". Those that have calls are numbered first, so a spy
     * that was never called changes no name in a trace.
     */
    public static Map<CallLog, String> distinctNames(List<CallLog> logs, Predicate<CallLog> hasCalls) {
        Map<CallLog, String> names = new HashMap<>();
        Map<String, Integer> namesakes = new HashMap<>();
        Stream.concat(logs.stream().filter(hasCalls), logs.stream())
                .forEach(log -> names.computeIfAbsent(log, unused -> {
                    int number = namesakes.merge(log.name, 1, Integer::sum);
                    return number > 1 ? log.name + "#" + number : log.name;
                }));
        return names;
    }

    /** True if these calls are the first to be left out of a trace that is too long. */
    public boolean isBackground() {
        return isBackground;
    }

    /** Remembers which stubs of its method a call did not match, for the trace. Only the first such calls are kept. */
    public synchronized void noteMissedStubs(Call call, List<?> stubs) {
        if (missedStubs.size() < MOST_MISSES) {
            missedStubs = missedStubs.isEmpty() ? new IdentityHashMap<>() : missedStubs;
            missedStubs.put(call, stubs);
        }
        hasManyMisses = missedStubs.size() >= MOST_MISSES;
    }

    public boolean wantsMissedStubs() {
        return !hasManyMisses;
    }

    public synchronized List<?> stubsMissedBy(Call call) {
        return missedStubs.isEmpty() ? List.of() : missedStubs.getOrDefault(call, List.of());
    }

    /** Notes that a part of the test begins which it may ask about alone, so that its first statements need their origins. */
    public synchronized void beginSection() {
        if (statements != null) {
            statements.wantOriginsAgain();
        }
    }

    public synchronized StatementStore statements() {
        if (statements == null) {
            statements = new StatementStore();
        }
        return statements;
    }

    public void retract(Call call) {
        call.mark(Call.RETRACTED);
        hasRetractions = true;
    }

    public int size() {
        return entries().calls.size();
    }

    /** A quick size check. While other threads are adding calls, it may return true a little too long. */
    public boolean hasFewerThan(int count) {
        return entries().calls.roughSize() < count;
    }

    public boolean hasOverflowed() {
        return dropped != null;
    }

    public void add(Call call) {
        if (!entries().calls.add(call)) {
            drop(call);
        }
    }

    /** Adds it unless that passes the limit; the log then counts as incomplete. Its call may be in an earlier test's log. */
    public boolean addOutcome(Outcome outcome) {
        if (outcomeCount.incrementAndGet() > limit) {
            drop(outcome);
        }
        return !hasOverflowed() && !entries().areGone && entries().outcomes.add(outcome);
    }

    /** In the order in which they began. */
    public List<Call> outcomes() {
        return entries().outcomes.stream()
                .filter(outcome -> !outcome.origin().is(Call.RETRACTED))
                .<Call>map(outcome -> outcome)
                .sorted(Comparator.comparingInt(Call::sequence))
                .toList();
    }

    public void finish(Call call, @Nullable Object outcome, boolean threw) {
        call.finish(outcome, threw);
        wake();
    }

    /** The calls from that position on; refused if any call was dropped. */
    public List<Call> from(int start) {
        requireComplete();
        return kept(start);
    }

    public void requireComplete() {
        if (entries().areGone) {
            throw new CrispyException(
                    "Cannot answer for " + name
                            + ": memory ran short before a test asked for this mock's spy, so Crispy gave up its calls. Call spy(mock) before the calls to keep them.");
        }
        Map<String, LongAdder> lost = dropped;
        if (lost != null) {
            throw overflow(lost);
        }
    }

    /** The calls from that position on, even if later ones were dropped at the limit. */
    public List<Call> kept(int start) {
        return withoutRetracted(entries().calls.from(start));
    }

    /** As {@link #kept(int)}, up to a position that {@link #size} has given. */
    public List<Call> kept(int start, int end) {
        List<Call> rest = entries().calls.from(start);
        return withoutRetracted(rest.subList(0, Math.max(0, Math.min(rest.size(), end - start))));
    }

    private List<Call> withoutRetracted(List<Call> all) {
        return hasRetractions
                ? all.stream().filter(call -> !call.is(Call.RETRACTED)).toList()
                : all;
    }

    /** Evaluates the condition again each time a call finishes, until it holds or the time is up. */
    public boolean await(BooleanSupplier condition, long nanos) throws InterruptedException {
        long start = System.nanoTime();
        changeWaiters(threads -> threads.add(Thread.currentThread()));
        try {
            while (!condition.getAsBoolean()) {
                long left = nanos - (System.nanoTime() - start);
                if (left <= 0) {
                    return false;
                }
                // Wake up now and then: a call ends without a full memory fence, so it may miss a waiter that has just
                // registered.
                LockSupport.parkNanos(this, Math.min(left, LONGEST_SLEEP));
                if (Thread.interrupted()) {
                    throw new InterruptedException();
                }
            }
            return true;
        } finally {
            changeWaiters(threads -> threads.remove(Thread.currentThread()));
        }
    }

    private synchronized void changeWaiters(Consumer<List<Thread>> change) {
        List<Thread> threads = new ArrayList<>(Objects.requireNonNullElse(waiters, List.of()));
        change.accept(threads);
        waiters = threads.isEmpty() ? null : threads;
    }

    /** Wakes the threads in {@link #await}, so that they test their conditions again. */
    public void wake() {
        List<Thread> threads = waiters;
        if (threads != null) {
            threads.forEach(LockSupport::unpark);
        }
    }

    private void drop(Call call) {
        Map<String, LongAdder> lost = dropped;
        (lost == null ? startDropping() : lost)
                .computeIfAbsent(call.methodName(), unused -> new LongAdder())
                .increment();
    }

    private synchronized Map<String, LongAdder> startDropping() {
        Map<String, LongAdder> lost = Objects.requireNonNullElseGet(dropped, ConcurrentHashMap::new);
        dropped = lost;
        return lost;
    }

    private CrispyException overflow(Map<String, LongAdder> lost) {
        Map<String, Long> counts = new TreeMap<>();
        kept(0).forEach(call -> counts.merge(call.methodName(), 1L, Long::sum));
        lost.forEach((method, count) -> counts.merge(method, count.sum(), Long::sum));
        Map.Entry<String, Long> busiest = Collections.max(counts.entrySet(), Map.Entry.comparingByValue());
        return new CrispyException("Cannot answer for " + name + ": it received more than " + limit
                + " calls, so its log is incomplete. The busiest method is " + busiest.getKey() + ", with "
                + busiest.getValue()
                + " calls. Leave it out with except(\"" + busiest.getKey() + "\"), or raise crispy.max-messages.");
    }
}
