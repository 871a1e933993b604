package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.argument.Matcher;
import dev.crispy.internal.argument.WrittenArguments;
import dev.crispy.internal.log.Callers;
import dev.crispy.internal.match.PendingMatcher;
import dev.crispy.internal.match.Placeholders;
import dev.crispy.internal.mockito.MockitoMatcher;
import dev.crispy.internal.spy.ThreadState;
import dev.crispy.internal.type.EmptyValues;
import dev.crispy.internal.world.TestTree;
import dev.crispy.internal.world.World;
import dev.crispy.internal.world.WorldResource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The matchers that each thread of a test has made outside a lambda, until {@code with} or {@code received} takes them. */
public final class PendingMatchers implements WorldResource {
    private final Map<Thread, List<PendingMatcher>> byThread = new ConcurrentHashMap<>();

    /** Returns the placeholder for the matcher's type. */
    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals", "NullAway"})
    public static <T> T add(Matcher matcher) {
        Object placeholder = EmptyValues.zeroOf(matcher.type());
        add(matcher, placeholder);
        return (T) placeholder;
    }

    public static void add(@Nullable Matcher matcher, @Nullable Object placeholder) {
        ThreadState.RunningLambda lambda = ThreadState.ofThisThread().lambda;
        List<PendingMatcher> pending = lambda != null ? lambda.matchers() : ofThisThread();
        // Mockito's must keep their places between Crispy's.
        pending.addAll(MockitoMatcher.takeAll());
        pending.add(new PendingMatcher(matcher, placeholder, false, lambda != null ? null : Callers.ofApi()));
    }

    /** Takes those that a lambda has made so far. */
    static List<PendingMatcher> take(List<PendingMatcher> ofLambda) {
        List<PendingMatcher> all = new ArrayList<>(ofLambda);
        ofLambda.clear();
        all.addAll(MockitoMatcher.takeAll());
        return all;
    }

    /** The written arguments, with the matchers that were made for them. */
    static WrittenArguments placeIn(@Nullable Object @Nullable [] written) {
        return new WrittenArguments(Placeholders.replaceInWritten(written, take()));
    }

    /** Refuses, once, if this thread has made a matcher that no selection has taken. */
    static void requireNone() {
        refuse(take());
    }

    static void refuse(List<PendingMatcher> strays) {
        if (!strays.isEmpty()) {
            throw new CrispyException(
                    "Cannot use "
                            + strays.stream().map(PendingMatcher::toString).collect(Collectors.joining(", "))
                            + ": it was made outside a selection. A matcher works only as an argument in on, when, with or received.");
        }
    }

    @Override
    public void verify() {
        List<PendingMatcher> strays =
                byThread.values().stream().flatMap(List::stream).toList();
        undo();
        refuse(strays);
    }

    @Override
    public void undo() {
        byThread.clear();
    }

    private static List<PendingMatcher> take() {
        ThreadState.RunningLambda lambda = ThreadState.ofThisThread().lambda;
        List<PendingMatcher> own = lambda != null ? null : in(world()).byThread.remove(Thread.currentThread());
        return own != null ? take(own) : MockitoMatcher.takeAll();
    }

    private static List<PendingMatcher> ofThisThread() {
        World world = world();
        world.keep(in(world));
        return in(world).byThread.computeIfAbsent(Thread.currentThread(), unused -> new CopyOnWriteArrayList<>());
    }

    private static PendingMatchers in(World world) {
        return world.attachment(PendingMatchers.class, PendingMatchers::new);
    }

    private static World world() {
        return Objects.requireNonNullElse(TestTree.forApi(), World.JVM);
    }
}
