package dev.crispy.internal.query.bind;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.base.value.Shape;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.match.Matchers;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.mockito.MockitoInternals;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Replaces the placeholders among one selection's arguments by the matchers that returned them. */
final class MatcherBinding {
    private static final int MOST_PARTS_SEARCHED = 1_000;

    private final PendingMatchers thread;
    private final @Nullable Object[] values;
    private final List<Class<?>> types;
    private final UnaryOperator<@Nullable Object[]> asParameters;
    private final Set<PendingMatcher> unboxed = new HashSet<>();
    private @Nullable PendingMatcher[] owners;

    private MatcherBinding(
            PendingMatchers thread,
            @Nullable Object[] values,
            List<Class<?>> types,
            UnaryOperator<@Nullable Object[]> asParameters) {
        this.thread = thread;
        this.values = Arrays.copyOf(values, values.length, Object[].class);
        this.types = types;
        this.asParameters = asParameters;
        this.owners = new PendingMatcher[values.length];
    }

    /** Binds the arguments of an {@code Object...} parameter. A single placeholder may itself be the array. */
    static MatcherBinding ofWritten(
            @Nullable Object @Nullable [] written, PendingMatchers thread, List<PendingMatcher> own) {
        if (written != null && !isPlaceholder(written, thread, own)) {
            return new MatcherBinding(
                    thread, written, Collections.nCopies(written.length, Object.class), bound -> bound);
        }
        return new MatcherBinding(
                thread,
                new @Nullable Object[] {written},
                List.of(Object.class),
                bound -> bound[0] instanceof Matchers.Condition condition && condition.type() == Object[].class
                        ? new Object[] {condition.withoutInferredType()}
                        : bound);
    }

    /** Binds the arguments of the call that a lambda made, with one value for each parameter. */
    static MatcherBinding ofCall(
            Signature method, @Nullable Object[] arguments, PendingMatchers thread, List<PendingMatcher> own) {
        List<Class<?>> types = new ArrayList<>();
        for (int i = 0; i < arguments.length; i++) {
            types.add(method.parameterType(i));
        }
        if (!method.executable().isVarArgs()) {
            return new MatcherBinding(thread, arguments, types, bound -> bound);
        }
        int last = arguments.length - 1;
        Object rest = arguments[last];
        Class<?> varargs = types.remove(last);
        if (rest == null || isPlaceholder(rest, thread, own)) {
            types.add(Object.class);
            // The compiler passes a single generic matcher as the whole varargs array. Unless it was written for that
            // array type, it is meant for one element.
            return new MatcherBinding(thread, arguments, types, bound -> {
                if (bound[last] instanceof Matcher matcher && !matcher.standsForAll(varargs)) {
                    Matcher forOne =
                            matcher instanceof Matchers.Anything ? new Matchers.Anything(Object.class) : matcher;
                    requirePossible(forOne, last, varargs.getComponentType());
                    bound[last] = new Object[] {forOne};
                }
                return bound;
            });
        }
        types.addAll(Collections.nCopies(Array.getLength(rest), varargs.getComponentType()));
        return new MatcherBinding(
                thread, WrittenArguments.spread(method.executable(), arguments).toArray(), types, spread -> {
                    @Nullable Object[] gathered = Arrays.copyOf(spread, arguments.length);
                    gathered[last] = Arrays.copyOfRange(spread, last, spread.length);
                    return gathered;
                });
    }

    boolean holds(PendingMatcher matcher) {
        return Arrays.stream(values).anyMatch(value -> value == matcher.placeholder);
    }

    /**
     * Finds the position of a matcher whose placeholder was unboxed, such as a boolean. {@code flipped} is a second run
     * of the lambda in which only this matcher returned another value.
     */
    void locate(PendingMatcher matcher, MatcherBinding flipped) {
        unboxed.add(matcher);
        for (int i = 0; i < Math.min(values.length, flipped.values.length); i++) {
            Object other = flipped.values[i];
            if (owners[i] == null
                    && matcher.mayBe(values[i], Widening.boxed(types.get(i)))
                    && other != null
                    && !other.equals(values[i])) {
                owners[i] = matcher;
            }
        }
    }

    boolean hasSameObjectAt(int position, MatcherBinding other) {
        return position < other.values.length && other.values[position] == values[position];
    }

    /**
     * Returns one value or matcher for each parameter.
     *
     * @param isOlder whether the argument at a position was made before the matchers, and so cannot hold one
     */
    @Nullable
    Object[] place(List<PendingMatcher> own, IntPredicate isOlder) {
        for (int i = 0; i < values.length; i++) {
            owners[i] = owners[i] == null ? thread.takeOwnerOf(values[i]) : owners[i];
        }
        List<PendingMatcher> uncertain = own.stream()
                .filter(each -> each.sign != PendingMatcher.Sign.UNIQUE && !unboxed.contains(each) && !hasPlaced(each))
                .toList();
        if (!uncertain.isEmpty()) {
            owners = new MatcherPositionSearch(values, types, owners, uncertain)
                    .only()
                    .orElseThrow(() -> misplaced(uncertain));
            uncertain.stream()
                    .filter(each -> each.matcher != null && each.isToldByOrder())
                    .forEach(each -> requireNotInside(each, isOlder));
        }
        @Nullable Object[] bound = values.clone();
        for (int i = 0; i < values.length; i++) {
            PendingMatcher owner = owners[i];
            if (owner != null && owner.matcher != null) {
                requirePossible(owner.matcher, i, types.get(i));
                bound[i] = owner.matcher;
            }
        }
        return asParameters.apply(bound);
    }

    boolean hasPlaced() {
        return Arrays.stream(owners).anyMatch(owner -> owner != null && owner.matcher != null);
    }

    boolean hasPlaced(PendingMatcher matcher) {
        return Arrays.asList(owners).contains(matcher);
    }

    void requirePlaced(List<PendingMatcher> matchers) {
        List<PendingMatcher> lost =
                matchers.stream().filter(each -> !hasPlaced(each)).toList();
        if (!lost.isEmpty()) {
            throw misplaced(lost);
        }
    }

    private static boolean isPlaceholder(Object array, PendingMatchers thread, List<PendingMatcher> own) {
        return thread.isPlaceholder(array) || own.stream().anyMatch(each -> each.placeholder == array);
    }

    private static void requirePossible(Matcher matcher, int position, Class<?> parameter) {
        if (!matcher.mayMatch(Widening.boxed(parameter))) {
            throw new CrispyException("Cannot use " + ValueText.of(matcher) + " for argument " + (position + 1)
                    + ": it matches only " + ValueText.nameOf(matcher.type()) + ", and the parameter is of type "
                    + ValueText.nameOf(parameter) + ". Use a matcher of that type, such as any().");
        }
    }

    /**
     * Throws if the matcher's placeholder could also be nested inside another argument. The argument that was taken for
     * it might then be a plain value.
     */
    private void requireNotInside(PendingMatcher matcher, IntPredicate isOlder) {
        for (int i = 0; i < values.length; i++) {
            if (owners[i] == null && mayContain(values[i], matcher) && !isOlder.test(i)) {
                throw new CrispyException("Cannot tell whether " + matcher + " is a whole argument or inside argument "
                        + (i + 1) + ", " + ValueText.of(values[i])
                        + ". A matcher must be a whole argument; if it is, put argument " + (i + 1) + " in eq(...).");
            }
        }
    }

    private static boolean mayContain(@Nullable Object argument, PendingMatcher matcher) {
        List<@Nullable Object> parts = new ArrayList<>(Collections.singleton(argument));
        for (int i = 0; i < Math.min(parts.size(), MOST_PARTS_SEARCHED); i++) {
            Object part = parts.get(i);
            if (i > 0
                    && matcher.mayBe(part, Object.class)
                    && (part == null || (matcher.matcher != null && matcher.matcher.type() == part.getClass()))) {
                return true;
            }
            if (part != null && !(part instanceof Throwable)) {
                Shape shape = Shape.of(part, MockitoInternals::isMock);
                shape.properties().forEach(property -> parts.add(property.of(part)));
                shape.elementsOf(part).stream().limit(MOST_PARTS_SEARCHED).forEach(parts::add);
            }
        }
        return false;
    }

    private CrispyException misplaced(List<PendingMatcher> matchers) {
        List<?> shown = IntStream.range(0, values.length)
                .mapToObj(i -> Optional.ofNullable(thread.ownerOf(values[i]))
                        .<@Nullable Object>map(owner -> owner.matcher)
                        .orElse(values[i]))
                .toList();
        return new CrispyException("Cannot place " + matchers + " among the arguments " + ValueText.call("", shown)
                + ": a matcher must be a whole argument. Match a part of an argument with that(...) or like(...).");
    }
}
