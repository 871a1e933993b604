package dev.crispy.internal.call.match;

import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.equality.Equality;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.StatementCall;
import dev.crispy.internal.jvm.type.Signature;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes the calls that a check or a stub is about.
 *
 * @param name null for any method
 * @param methods the known methods that it may select; a subclass of a spied type may add more
 * @param overload the one method that a lambda chose
 * @param arguments null for any
 * @param isOfOutcomes whether it selects the outcomes of such calls, and not the calls
 */
public record Selection(
        @Nullable String name,
        List<Signature> methods,
        @Nullable Signature overload,
        @Nullable ArgumentPattern arguments,
        List<Predicate<ReceivedMessage>> conditions,
        List<Restriction> restrictions,
        boolean isOfOutcomes) {

    public static Selection anyOf(List<Signature> methods) {
        return new Selection(null, methods, null, null, List.of(), List.of(), false);
    }

    public static Selection named(String name, List<Signature> overloads) {
        return new Selection(name, overloads, null, null, List.of(), List.of(), false);
    }

    public static Selection like(Signature method, @Nullable Object[] arguments, boolean hasMatchers) {
        return new Selection(
                method.name(),
                List.of(method),
                method,
                new ArgumentPattern.Exact(method.executable(), arguments, hasMatchers),
                List.of(),
                List.of(),
                false);
    }

    public Selection with(@Nullable ArgumentPattern pattern) {
        return new Selection(name, methods, overload, pattern, conditions, restrictions, isOfOutcomes);
    }

    public Selection where(Predicate<ReceivedMessage> condition) {
        return new Selection(
                name,
                methods,
                overload,
                arguments,
                Stream.concat(conditions.stream(), Stream.of(condition)).toList(),
                restrictions,
                isOfOutcomes);
    }

    public boolean isAboutTransactions() {
        return restrictions.stream().anyMatch(TransactionRestriction.class::isInstance);
    }

    public Selection restrictedBy(Restriction restriction) {
        List<Restriction> all = new ArrayList<>(restrictions);
        // One about transactions may refuse, so it comes last, and is asked only about calls that the others leave.
        all.add(restriction instanceof TransactionRestriction ? all.size() : 0, restriction);
        return new Selection(name, methods, overload, arguments, conditions, List.copyOf(all), isOfOutcomes);
    }

    /**
     * Selects the outcomes of these calls. The conditions given so far still apply to the calls, not to the outcomes.
     */
    public Selection outcomes() {
        List<Predicate<ReceivedMessage>> ofOrigins = conditions.stream()
                .<Predicate<ReceivedMessage>>map(condition -> entry -> condition.test(((Call) entry).origin()))
                .toList();
        return new Selection(name, methods, overload, arguments, ofOrigins, restrictions, true);
    }

    /** The methods that the arguments leave possible. */
    public List<Signature> reachable() {
        return arguments instanceof ArgumentPattern.Written written
                ? methods.stream().filter(written::fits).toList()
                : methods.size() == 1
                        ? methods
                        : methods.stream()
                                .filter(method -> !method.isSetterOf(name))
                                .toList();
    }

    /** Whether both select the same calls, as far as that can be told without a call. */
    public boolean isLike(Selection other) {
        if (name == null || other.name == null || isNarrowed() || other.isNarrowed()) {
            return false;
        }
        List<Signature> mine = reachable();
        List<Signature> theirs = other.reachable();
        return mine.size() == theirs.size()
                && mine.stream()
                        .allMatch(method -> theirs.stream().anyMatch(method::isSameMethod)
                                && areAlike(expectedOf(method), other.expectedOf(method)));
    }

    /** Passes the arguments of a matching call to the captors among the expected arguments. */
    public void capture(Call call) {
        ArgumentPattern pattern = arguments;
        if (pattern != null && pattern.hasMatchers()) {
            List<@Nullable Object> expected = pattern.expectedOf(call.method());
            for (int i = 0; i < expected.size(); i++) {
                int position = i;
                if (expected.get(i) instanceof Matcher matcher) {
                    matcher.capture(
                            call,
                            () -> pattern.actualOf(call, ArgumentView.COPY).get(position));
                }
            }
        }
    }

    private static boolean areAlike(@Nullable Object @Nullable [] mine, @Nullable Object @Nullable [] theirs) {
        if (mine == null || theirs == null || mine.length != theirs.length) {
            return mine == theirs;
        }
        return IntStream.range(0, mine.length)
                .allMatch(i -> (mine[i] instanceof Matcher || theirs[i] instanceof Matcher)
                        ? Objects.equals(mine[i], theirs[i])
                        : Equality.same(mine[i], theirs[i]));
    }

    private @Nullable Object @Nullable [] expectedOf(Signature method) {
        return arguments == null || Kotlin.countOf(method.executable()) == 0
                ? null
                : arguments.expectedOf(method.executable()).toArray();
    }

    public boolean isAbout(Signature method) {
        if (overload != null) {
            return overload.isSameMethod(method);
        }
        // The name of a Kotlin property means its setter only if arguments are given.
        return name == null || (method.isNamed(name) && (arguments != null || !method.isSetterOf(name)));
    }

    public boolean isAbout(Call call) {
        return isAbout(call.signature())
                || (call instanceof StatementCall
                        && call.furtherMethods().stream().anyMatch(this::isAbout));
    }

    public boolean matches(Call call) {
        return matchesConditions(call) && (restrictions.isEmpty() || unmetRestriction(call) == null);
    }

    /** As {@link #matches}, without the restrictions. */
    public boolean matchesConditions(Call call) {
        return matchesArguments(call) && (conditions.isEmpty() || meetsConditions(call));
    }

    public @Nullable Restriction unmetRestriction(Call call) {
        return restrictions.stream()
                .filter(each -> !each.holdsFor(call.origin()))
                .findFirst()
                .orElse(null);
    }

    public boolean matchesArguments(Call call) {
        return isAbout(call) && (arguments == null || arguments.matches(call));
    }

    /** Prints {@code gateway.charge("card-7", 4200)}. */
    public String describe(String spy) {
        List<Signature> likely =
                Stream.concat(reachable().stream(), methods.stream()).toList();
        String label = name == null ? "<any method>" : name;
        String call;
        if (arguments != null && !likely.isEmpty()) {
            call = ValueText.call(label, arguments.expectedOf(likely.get(0).executable()));
        } else {
            call = label
                    + (name != null
                                    && methods.stream()
                                            .allMatch(method ->
                                                    Kotlin.countOf(method.executable()) == 0 || method.isSetterOf(name))
                            ? "()"
                            : "(...)");
        }
        return spy + "." + call + (conditions.isEmpty() ? "" : " where(...)")
                + restrictions.stream().map(each -> " " + each).collect(Collectors.joining());
    }

    /** Whether more than the method and the arguments decide if a call matches. */
    public boolean isNarrowed() {
        return !conditions.isEmpty() || !restrictions.isEmpty();
    }

    private boolean meetsConditions(Call call) {
        for (Predicate<ReceivedMessage> condition : conditions) {
            if (!UserCode.call(() -> condition.test(call))) {
                return false;
            }
        }
        return true;
    }
}
