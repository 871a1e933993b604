package dev.crispy.internal.query.bind;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.TestWorld;
import dev.crispy.internal.call.world.UnhookedNode;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.call.world.WorldResource;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.EmptyValues;
import dev.crispy.internal.mockito.MockitoInternals;
import dev.crispy.internal.mockito.MockitoMatcher;
import dev.crispy.internal.query.bind.PendingMatcher.Sign;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The matchers that one thread of a test has made but not yet used. A selection must use all that were made since it
 * began. Earlier ones are held in variables, or belong to an outer selection whose argument this one computes.
 */
public final class PendingMatchers implements WorldResource {
    /** A moment on one thread: how many matchers Crispy had made, and how many of Mockito's were waiting. */
    public record Mark(PendingMatchers thread, int serial, int mockitos) {}

    private static final class ByThread {
        final Map<Thread, PendingMatchers> all = new ConcurrentHashMap<>();
    }

    private static final int CALLS_SEARCHED = 100;

    private final Thread thread = Thread.currentThread();
    private final World world;
    private final List<PendingMatcher> pending = new CopyOnWriteArrayList<>();

    /**
     * Each matcher by its placeholder. Entries stay after their first use, because a variable that holds a matcher may
     * be used again.
     */
    private final Map<Object, PendingMatcher> byPlaceholder = new HashMap<>();

    private int serial;

    /** How many of Mockito's matchers an earlier test left on this thread. Crispy leaves them for Mockito to report. */
    private final int inherited;

    /** The lambda that is running; null outside one. */
    @Nullable
    LambdaRun run;

    private PendingMatchers(World world, int inherited) {
        this.world = world;
        this.inherited = inherited;
    }

    public static PendingMatchers ofThisThread() {
        return ofThisThread(false);
    }

    /** Makes the current test fail at its end if it leaves any of Mockito's matchers unused. */
    public static void watch() {
        if (TestTree.forApi() instanceof TestWorld) {
            ofThisThread(true);
        }
    }

    /** Returns a placeholder of the matcher's type. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
    public <T> T add(Matcher matcher) {
        Class<?> type = matcher.type();
        if (run != null && run.isFlipped(serial)) {
            serial++;
            return (T) Placeholders.otherThanZero(type);
        }
        Object placeholder =
                run != null && run.avoidsCasts && type == Object.class ? null : Placeholders.of(type, serial);
        PendingMatcher added = add(
                matcher,
                placeholder,
                placeholder == null ? Sign.PLAIN : Placeholders.isSmall(type) ? Sign.BOXED : Sign.UNIQUE);
        if (placeholder != null) {
            byPlaceholder.put(Placeholders.keyOf(placeholder), added);
        }
        return (T) placeholder;
    }

    /** For a matcher that returns its value; null stands for {@code eq}. */
    public void add(@Nullable Matcher matcher, @Nullable Object value) {
        add(matcher, value, Sign.PLAIN);
    }

    /** Begins a selection. Refused if a matcher was passed to a real call. */
    public Mark begin() {
        if (run == null && !pending.isEmpty() && wasPassedToACall()) {
            requireNone();
        }
        return now();
    }

    /**
     * True if a pending placeholder was passed to a real call. It is replaced in the log by null or zero, since it is
     * no value that a test could ask about.
     */
    private boolean wasPassedToACall() {
        boolean isFound = false;
        // A mock that nobody has asked about may have lost its arguments.
        for (CallLog log :
                world.logs().stream().filter(each -> !each.isExpendable()).toList()) {
            for (Call call : log.kept(Math.max(0, log.size() - CALLS_SEARCHED))) {
                @Nullable Object[] arguments = call.parameters(ArgumentView.IDENTITY);
                for (int i = 0; i < arguments.length; i++) {
                    Object argument = arguments[i];
                    if (argument != null && pending.contains(ownerOf(argument))) {
                        arguments[i] = EmptyValues.zeroOf(argument.getClass());
                        isFound = true;
                    }
                }
            }
        }
        return isFound;
    }

    /**
     * Replaces the placeholders among the arguments by the matchers made since the mark, or by all pending ones if the
     * mark is null.
     */
    public WrittenArguments placeIn(@Nullable Object @Nullable [] written, @Nullable Mark since) {
        Mark mark = since != null && since.thread == this
                ? since
                : new Mark(this, run == null ? 0 : run.start.serial, run == null ? inherited : run.start.mockitos);
        List<PendingMatcher> own = takeSince(mark);
        if (own.isEmpty() && hasMadeNone()) {
            return new WrittenArguments(written);
        }
        MatcherBinding binding = MatcherBinding.ofWritten(written, this, own);
        @Nullable Object[] bound = binding.place(own, position -> false);
        binding.requirePlaced(own);
        return new WrittenArguments(binding.hasPlaced() ? bound : written);
    }

    public boolean isPlaceholder(Object value) {
        return ownerOf(value) != null || pending.stream().anyMatch(each -> each.placeholder == value);
    }

    /**
     * Throws if this thread has made a matcher that no selection has used, and forgets it. Call this only where no
     * further argument can follow.
     */
    public void requireNone() {
        if (run == null) {
            refuse(takeSince(new Mark(this, 0, inherited)));
        }
    }

    @Override
    public void verify() {
        List<PendingMatcher> strays =
                takeSince(new Mark(this, 0, thread == Thread.currentThread() ? inherited : Integer.MAX_VALUE));
        refuse(strays);
    }

    @Override
    public void undo() {
        world.attachment(ByThread.class, ByThread::new).all.remove(thread, this);
        if (thread == Thread.currentThread() && world instanceof TestWorld) {
            takeSince(new Mark(this, 0, inherited));
        }
    }

    boolean hasMadeNone() {
        return serial == 0;
    }

    Mark now() {
        return new Mark(this, serial, MockitoInternals.countMatchers());
    }

    /** The matcher whose placeholder the value is for certain; null if there is none. */
    @Nullable
    PendingMatcher ownerOf(@Nullable Object value) {
        return value == null || byPlaceholder.isEmpty() ? null : byPlaceholder.get(Placeholders.keyOf(value));
    }

    /**
     * As {@link #ownerOf}, but also finds a pending {@code like} or {@code same} by its value. The matcher that is
     * found is no longer pending.
     */
    @Nullable
    PendingMatcher takeOwnerOf(@Nullable Object value) {
        PendingMatcher owner = ownerOf(value);
        for (PendingMatcher each : pending) {
            if (owner == null && each.placeholder == value && !each.isToldByOrder()) {
                owner = each;
            }
        }
        pending.remove(owner);
        return owner;
    }

    /**
     * Removes and returns the matchers made since the mark, both Crispy's and Mockito's, in the order in which they
     * were made.
     */
    List<PendingMatcher> takeSince(Mark mark) {
        List<MockitoMatcher> mockitos = MockitoInternals.takeMatchersAfter(mark.mockitos);
        if (mockitos.isEmpty() && pending.isEmpty()) {
            return List.of();
        }
        List<PendingMatcher> taken = new ArrayList<>();
        int next = 0;
        for (PendingMatcher each : pending) {
            if (each.mark.serial >= mark.serial) {
                for (; next < Math.min(mockitos.size(), each.mark.mockitos - mark.mockitos); next++) {
                    taken.add(new PendingMatcher(mockitos.get(next), null, Sign.MOCKITO, mark, null));
                }
                taken.add(each);
            }
        }
        pending.removeAll(taken);
        mockitos.stream()
                .skip(next)
                .forEach(each -> taken.add(new PendingMatcher(each, null, Sign.MOCKITO, mark, null)));
        return taken;
    }

    static void refuse(List<PendingMatcher> strays) {
        if (!strays.isEmpty()) {
            throw new CrispyException(complaintAbout(strays));
        }
    }

    private static String complaintAbout(List<PendingMatcher> strays) {
        return "Cannot use " + strays.stream().map(PendingMatcher::toString).collect(Collectors.joining(", "))
                + ": it was made outside a selection. A matcher works only as an argument in on, when, with or received."
                + (strays.stream().allMatch(stray -> stray.sign == Sign.MOCKITO)
                        ? ""
                        : " Inside Mockito's when(...) or verify(...), import the matcher from Mockito.");
    }

    /** Forgets the matcher if no selection has used it, so that it cannot fail a later test. */
    private @Nullable String dropIfUnused(PendingMatcher matcher) {
        return pending.remove(matcher)
                ? "a matcher that nothing used, so one of its checks or stubs may be wrong.\n"
                        + complaintAbout(List.of(matcher))
                : null;
    }

    private PendingMatcher add(@Nullable Matcher matcher, @Nullable Object placeholder, Sign sign) {
        PendingMatcher added =
                new PendingMatcher(matcher, placeholder, sign, now(), run == null ? Callers.ofApi() : null);
        pending.add(added);
        if (run == null && world == World.JVM) {
            UnhookedNode.checkAtEnd(() -> dropIfUnused(added));
        }
        serial++;
        return added;
    }

    private static PendingMatchers ofThisThread(boolean mayInherit) {
        World world = Objects.requireNonNullElse(TestTree.forApi(), World.JVM);
        Map<Thread, PendingMatchers> all = world.attachment(ByThread.class, ByThread::new).all;
        PendingMatchers own = all.get(Thread.currentThread());
        if (own == null) {
            own = new PendingMatchers(world, mayInherit ? MockitoInternals.countMatchers() : 0);
            all.put(Thread.currentThread(), own);
            world.keep(own);
        }
        return own;
    }
}
