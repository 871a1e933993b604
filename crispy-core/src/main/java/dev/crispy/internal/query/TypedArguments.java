package dev.crispy.internal.query;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.jvm.type.Signature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Picks an argument by its type, and refuses a type that could never be found. */
final class TypedArguments {
    private TypedArguments() {}

    /** Refuses a type that no selected method could be given. */
    static void requirePossible(Selection selection, Class<?> type, Supplier<String> wanted) {
        if (!anyFits(selection, type, method -> IntStream.range(0, Kotlin.countOf(method.executable())))) {
            throw refusal(type, wanted.get(), "no parameter is of that type. Ask for the type of one.");
        }
    }

    static void requirePossibleAt(int index, Selection selection, Class<?> type, Supplier<String> wanted) {
        Function<Signature, IntStream> position = method -> {
            int last = Kotlin.countOf(method.executable()) - 1;
            return IntStream.of(method.executable().isVarArgs() ? Math.min(index, last) : index)
                    .filter(i -> i >= 0 && i <= last);
        };
        if (!anyFits(selection, type, position)) {
            throw refusal(
                    type,
                    wanted.get(),
                    "no parameter of that type is at index " + index + ". The index counts all arguments, from 0.");
        }
    }

    private static boolean anyFits(Selection selection, Class<?> type, Function<Signature, IntStream> positions) {
        return Signature.NEW.equals(selection.name())
                || selection.reachable().stream()
                        .flatMap(method -> positions
                                .apply(method)
                                .<Class<?>>mapToObj(i -> method.kotlinFunction() == null
                                        ? method.executable().getParameterTypes()[i]
                                        : method.parameterType(i)))
                        .anyMatch(parameter -> Matcher.areRelated(Widening.boxed(parameter), Widening.boxed(type))
                                || (parameter.isArray()
                                        && Matcher.areRelated(
                                                Widening.boxed(parameter.getComponentType()), Widening.boxed(type))));
    }

    /** A parameter fits if it is declared as the type, or as something wider and was given an instance. */
    @SuppressWarnings({"unchecked", "NullAway"}) // The argument may be null, as in Mockito's captor.
    static <A> A of(Call call, Class<A> type, Supplier<String> spy) {
        Class<?> wanted = Widening.boxed(type);
        Class<?>[] declared = Arrays.copyOf(call.method().getParameterTypes(), Kotlin.countOf(call.method()));
        boolean isWhole =
                call.method().isVarArgs() && type.isArray() && wanted.isAssignableFrom(declared[declared.length - 1]);
        List<@Nullable Object> values = isWhole ? Arrays.asList(call.parameters(ArgumentView.COPY)) : call.arguments();
        int skipped = call.method().isVarArgs() ? 0 : declared.length - values.size();
        List<Integer> fitting = new ArrayList<>();
        List<Integer> nulls = new ArrayList<>();
        for (int i = 0; i < values.size(); i++) {
            boolean isOfVarargs = call.method().isVarArgs() && !isWhole && i >= declared.length - 1;
            Class<?> parameter = Widening.boxed(
                    isOfVarargs
                            ? declared[declared.length - 1].getComponentType()
                            : call.signature().parameterType(i + skipped));
            if (wanted.isAssignableFrom(parameter) || wanted.isInstance(values.get(i))) {
                fitting.add(i);
            } else if (values.get(i) == null && parameter.isAssignableFrom(wanted)) {
                nulls.add(i);
            }
        }
        List<Integer> candidates = fitting.isEmpty() ? nulls : fitting;
        if (candidates.size() != 1) {
            throw refusal(
                    type,
                    spy.get() + "." + call,
                    candidates.isEmpty()
                            ? "no argument is of that type. Ask for the type of one, or narrow the selection."
                            : candidates.size()
                                    + " parameters are of that type. Read it by its index, as in argument("
                                    + candidates.get(0) + ", " + ValueText.nameOf(type) + ".class).");
        }
        return (A) values.get(candidates.get(0));
    }

    private static CrispyException refusal(Class<?> type, String call, String obstacle) {
        return new CrispyException(
                "Cannot pick the " + ValueText.nameOf(type) + " argument of " + call + ": " + obstacle);
    }
}
