package dev.crispy.internal.query.bind;

import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.call.match.Matchers;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.jvm.type.Signature;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One run of a lambda that describes a call or a chain: the calls that it made, and the matchers before each. */
public final class LambdaRun {
    /** What to change in a further run, to learn more about a lambda. */
    public record Variation(boolean avoidsCasts, int flipped) {
        public static final Variation NONE = new Variation(false, -1);

        /**
         * Makes matchers of unknown type return null. A generic helper method would cast any other placeholder, and
         * fail.
         */
        public static final Variation WITHOUT_CASTS = new Variation(true, -1);
    }

    @SuppressWarnings("ArrayRecordComponent")
    private record Noted(Signature method, @Nullable Object[] arguments, List<PendingMatcher> matchers) {}

    final PendingMatchers.Mark start;
    final boolean avoidsCasts;
    private final PendingMatchers thread = PendingMatchers.ofThisThread();
    private final @Nullable LambdaRun outer = thread.run;
    private final int flipped;
    private final List<Noted> calls = new ArrayList<>();
    private List<PendingMatcher> leftOver = List.of();

    public LambdaRun(Variation variation) {
        this.start = thread.now();
        this.avoidsCasts = variation.avoidsCasts;
        this.flipped = variation.flipped;
        thread.run = this;
    }

    /**
     * Records a call with the matchers made since the previous one. For a suspend function, the last argument is the
     * continuation, for which a Java test passes a matcher.
     */
    public void note(Signature method, @Nullable Object[] arguments) {
        calls.add(new Noted(method, arguments, thread.takeSince(start)));
    }

    public int countOfCalls() {
        return calls.size();
    }

    public Signature methodAt(int depth) {
        return calls.get(depth).method;
    }

    public void close() {
        leftOver = thread.takeSince(start);
        thread.run = outer;
    }

    /**
     * The selection for each recorded call. If one run leaves a matcher's position uncertain, the lambda is run again.
     */
    public List<Selection> selections(Function<Variation, LambdaRun> again) {
        PendingMatchers.refuse(leftOver);
        List<Selection> selections = new ArrayList<>();
        List<PendingMatcher> unplaced = new ArrayList<>();
        for (int i = 0; i < calls.size(); i++) {
            int depth = i;
            Noted call = calls.get(i);
            if (thread.hasMadeNone() && call.matchers.isEmpty()) {
                selections.add(selectionOf(call, call.arguments, false));
                continue;
            }
            MatcherBinding binding = bindingOf(depth);
            for (PendingMatcher each : call.matchers) {
                if (each.sign == PendingMatcher.Sign.BOXED && !binding.holds(each)) {
                    LambdaRun other = again.apply(new Variation(avoidsCasts, each.mark.serial() - start.serial()));
                    binding.locate(each, other.calls.size() > depth ? other.bindingOf(depth) : binding);
                }
            }
            @Nullable
            Object[] bound = binding.place(call.matchers, position -> {
                LambdaRun other = again.apply(new Variation(avoidsCasts, -1));
                return other.calls.size() > depth && binding.hasSameObjectAt(position, other.bindingOf(depth));
            });
            // A matcher that was stored in a variable may belong to a later call of the chain.
            unplaced.addAll(call.matchers);
            unplaced.removeIf(binding::hasPlaced);
            if (depth == calls.size() - 1) {
                binding.requirePlaced(unplaced);
            }
            selections.add(selectionOf(call, bound, binding.hasPlaced()));
        }
        return selections;
    }

    boolean isFlipped(int serial) {
        return flipped >= 0 && serial - start.serial() == flipped;
    }

    private static Selection selectionOf(Noted call, @Nullable Object[] arguments, boolean hasMatchers) {
        Executable method = call.method.executable();
        @Nullable Object[] written = Arrays.copyOf(arguments, Kotlin.countOf(method));
        Object last = written.length == 0 ? null : written[written.length - 1];
        if (last != null
                && Kotlin.isFunctionType(method.getDeclaringClass())
                && Kotlin.isContinuation(last.getClass())) {
            // Only its argument shows that a function type suspends. Each call has a continuation of its own.
            written[written.length - 1] = new Matchers.Anything(Object.class);
            return Selection.like(call.method, written, true);
        }
        return Selection.like(call.method, written, hasMatchers);
    }

    private MatcherBinding bindingOf(int depth) {
        Noted call = calls.get(depth);
        return MatcherBinding.ofCall(call.method, call.arguments, thread, call.matchers);
    }
}
