package dev.crispy.internal.match;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.argument.Matcher;
import dev.crispy.internal.argument.Widening;
import dev.crispy.internal.argument.WrittenArguments;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.Signature;
import java.lang.reflect.Array;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Puts matchers in the places of their placeholders. Java evaluates arguments in order, and the rest must be certain. */
public final class Placeholders {
    private final @Nullable Object[] values;
    private final List<Class<?>> types;
    private final List<PendingMatcher> matchers;
    private @Nullable Object @Nullable [] solution;

    private Placeholders(@Nullable Object[] values, List<Class<?>> types, List<PendingMatcher> matchers) {
        this.values = values;
        this.types = types;
        this.matchers = matchers;
    }

    /** For what a test passed to an {@code Object...}, which may be the placeholder itself. */
    public static @Nullable Object @Nullable [] replaceInWritten(
            @Nullable Object @Nullable [] written, List<PendingMatcher> matchers) {
        if (matchers.isEmpty()) {
            return written;
        }
        @Nullable
        Object[] values = written == null || isPlaceholder(written, matchers)
                ? new @Nullable Object[] {written}
                : Arrays.copyOf(written, written.length, Object[].class);
        if (written == null
                && matchers.get(0).matcher() instanceof Matchers.Condition condition
                && condition.type() == Object[].class
                && matchers.size() == 1) {
            return new Object[] {condition.withoutInferredType()};
        }
        return new Placeholders(values, Collections.nCopies(values.length, Object.class), matchers).replace();
    }

    /** For the call that a lambda made, with one value for each parameter. */
    static @Nullable Object[] replaceInCall(
            Signature method, @Nullable Object[] arguments, List<PendingMatcher> matchers) {
        if (matchers.isEmpty()) {
            return arguments;
        }
        List<Class<?>> types = new ArrayList<>(Arrays.asList(method.executable().getParameterTypes()));
        int last = arguments.length - 1;
        Object rest = method.executable().isVarArgs() ? arguments[last] : null;
        if (rest == null || isPlaceholder(rest, matchers)) {
            @Nullable Object[] replaced = new Placeholders(arguments, types, matchers).replace();
            // The compiler takes a matcher of any type for the array, but only one for an array means all of it.
            if (method.executable().isVarArgs()
                    && replaced[last] instanceof Matcher matcher
                    && !matcher.type().isArray()) {
                replaced[last] = new Object[] {matcher};
            }
            return replaced;
        }
        types.addAll(
                Collections.nCopies(Array.getLength(rest), types.remove(last).getComponentType()));
        @Nullable
        Object[] spread = new Placeholders(
                        WrittenArguments.spread(method.executable(), arguments).toArray(), types, matchers)
                .replace();
        @Nullable Object[] replaced = Arrays.copyOf(spread, arguments.length);
        replaced[last] = Arrays.copyOfRange(spread, last, spread.length);
        return replaced;
    }

    private static boolean isPlaceholder(Object array, List<PendingMatcher> matchers) {
        return matchers.get(matchers.size() - 1).placeholder() == array;
    }

    private @Nullable Object[] replace() {
        place(0, 0, values.clone());
        if (solution == null) {
            throw new CrispyException(
                    "Cannot place " + matchers + " among the arguments " + ValueText.call("", Arrays.asList(values))
                            + ": a matcher must be a whole argument, and be made in the call. Match a part of an argument with that(...) or like(...).");
        }
        for (int i = 0; i < solution.length; i++) {
            Class<?> parameter = types.get(i);
            if (parameter.isPrimitive()
                    && solution[i] instanceof Matcher matcher
                    && !matcher.mayMatch(Widening.boxed(parameter))) {
                throw new CrispyException("Cannot use " + ValueText.of(matcher) + " for argument " + (i + 1)
                        + ": it matches only " + ValueText.nameOf(matcher.type()) + ", and the parameter is of type "
                        + parameter + ". Use a matcher of that type, such as any().");
            }
        }
        return solution;
    }

    private void place(int next, int from, @Nullable Object[] placed) {
        if (next == matchers.size()) {
            accept(placed);
            return;
        }
        PendingMatcher pending = matchers.get(next);
        for (int i = from; i <= values.length - (matchers.size() - next); i++) {
            if (pending.mayBe(values[i], Widening.boxed(types.get(i)))
                    || (pending.isMockitos() && matchers.size() == values.length)) {
                placed[i] = pending.matcher() == null ? values[i] : pending.matcher();
                place(next + 1, i + 1, placed);
                placed[i] = values[i];
            }
        }
    }

    private void accept(@Nullable Object[] placed) {
        for (int i = 0; solution != null && i < placed.length; i++) {
            if (solution[i] != placed[i]) {
                throw new CrispyException("Cannot tell which of the arguments "
                        + ValueText.call("", Arrays.asList(values)) + " are matchers: a plain "
                        + ValueText.of(values[i]) + " looks like a matcher's placeholder. Write it as eq("
                        + ValueText.of(values[i]) + ").");
            }
        }
        solution = placed.clone();
    }
}
