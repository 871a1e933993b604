package dev.crispy.internal.call.match;

import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.equality.Equality;
import dev.crispy.internal.base.equality.Matcher;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.jvm.type.Signature;
import java.lang.reflect.Array;
import java.lang.reflect.Executable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arguments that a selection wants. */
public sealed interface ArgumentPattern {
    boolean matches(Call call);

    /** One value or matcher for each parameter, with varargs gathered unless a matcher stands for them all; null if they do not fit. */
    @Nullable
    Object @Nullable [] perParameter(Executable method);

    /** What a matching call to this method would list as its arguments. */
    List<@Nullable Object> expectedOf(Executable method);

    boolean hasMatchers();

    /** The call's arguments, in the same layout as {@link #expectedOf}. */
    default List<@Nullable Object> actualOf(Call call, ArgumentView view) {
        @Nullable Object[] each = call.method().isVarArgs() ? perParameter(call.method()) : null;
        return each != null && each[each.length - 1] instanceof Matcher
                ? Arrays.asList(call.parameters(view))
                : call.arguments(view);
    }

    /** The call's arguments, each in the {@link ArgumentView} that its expected value or matcher needs. */
    default List<@Nullable Object> comparedOf(Call call) {
        if (!call.isSnapshot()) {
            return actualOf(call, ArgumentView.IDENTITY);
        }
        Map<ArgumentView, List<@Nullable Object>> views = new EnumMap<>(ArgumentView.class);
        List<@Nullable Object> expected = expectedOf(call.method());
        List<@Nullable Object> compared = new ArrayList<>(actualOf(call, ArgumentView.IDENTITY));
        for (int i = 0; i < Math.min(expected.size(), compared.size()); i++) {
            ArgumentView view = expected.get(i) instanceof Matcher matcher ? matcher.view() : ArgumentView.EQUALITY;
            compared.set(
                    i,
                    views.computeIfAbsent(view, unused -> actualOf(call, view)).get(i));
        }
        return compared;
    }

    private static boolean matchesEach(ArgumentPattern pattern, Call call) {
        return Equality.same(
                pattern.expectedOf(call.method()).toArray(),
                pattern.comparedOf(call).toArray());
    }

    /** The arguments of {@code with(...)}. They may fit any overload of the method. */
    record Written(WrittenArguments arguments) implements ArgumentPattern {
        @Override
        public boolean matches(Call call) {
            return hasMatchers() ? matchesEach(this, call) : arguments.match(call);
        }

        @Override
        public @Nullable Object @Nullable [] perParameter(Executable method) {
            return arguments.perParameter(method);
        }

        @Override
        public List<@Nullable Object> expectedOf(Executable method) {
            return arguments.asListFor(method);
        }

        @Override
        public boolean hasMatchers() {
            return arguments.hasMatchers();
        }

        /** Whether any call to the method could match. */
        public boolean fits(Signature method) {
            @Nullable Object[] each = arguments.perParameter(method.executable());
            return each != null
                    && IntStream.range(0, each.length).allMatch(i -> couldEqual(each[i], method.parameterType(i)));
        }

        /**
         * True if a call with these values would compile only by widening, as 10 to 10.0. The logged argument would
         * then never equal the expected one.
         */
        public boolean isWidenedBy(Signature method) {
            @Nullable Object[] each = arguments.perParameter(method.executable());
            return each != null
                    && IntStream.range(0, each.length)
                            .allMatch(i -> couldEqual(each[i], method.parameterType(i))
                                    || isWidened(each[i], method.parameterType(i)));
        }

        private static boolean isWidened(@Nullable Object value, Class<?> parameter) {
            if (value instanceof Object[] rest && parameter.isArray()) {
                return Arrays.stream(rest)
                        .allMatch(each -> couldEqual(each, parameter.getComponentType())
                                || isWidened(each, parameter.getComponentType()));
            }
            List<Class<?>> wider = value instanceof Character
                    ? List.of(int.class, long.class, float.class, double.class)
                    : List.of(float.class, double.class);
            return (value instanceof Character || (value instanceof Number && !(value instanceof Double)))
                    && wider.contains(parameter);
        }

        private static boolean couldEqual(@Nullable Object value, Class<?> parameter) {
            if (value == null) {
                return !parameter.isPrimitive();
            }
            Class<?> type = Widening.boxed(parameter);
            if (value instanceof Matcher matcher) {
                return matcher.mayMatch(type);
            }
            if (type.isInstance(value)) {
                return true;
            }
            if (type.isArray() && value.getClass().isArray()) {
                return IntStream.range(0, Array.getLength(value))
                        .allMatch(i -> couldEqual(Array.get(value, i), type.getComponentType()));
            }
            return (Widening.isWhole(value) && Widening.isWholeType(type))
                    || Stream.of(List.class, Set.class, Map.class)
                            .anyMatch(kind -> kind.isInstance(value) && kind.isAssignableFrom(type));
        }
    }

    /** The arguments of a call in a lambda: one value for each parameter of the overload that the compiler chose. */
    final class Exact implements ArgumentPattern {
        private final Executable example;
        private final @Nullable Object[] arguments;

        private final boolean hasMatchers;

        public Exact(Executable example, @Nullable Object[] arguments, boolean hasMatchers) {
            this.example = example;
            this.arguments = arguments;
            this.hasMatchers = hasMatchers;
        }

        @Override
        public boolean hasMatchers() {
            return hasMatchers;
        }

        @Override
        public boolean matches(Call call) {
            if (hasMatchers && (call.isSnapshot() || example.isVarArgs())) {
                return matchesEach(this, call);
            }
            @Nullable Object[] actual = call.parameters(ArgumentView.EQUALITY);
            for (int i = 0; i < arguments.length; i++) {
                if (!Equality.same(arguments[i], actual[i])) {
                    return false;
                }
            }
            return true;
        }

        @Override
        public List<@Nullable Object> expectedOf(Executable method) {
            return WrittenArguments.spread(example, arguments);
        }

        @Override
        public @Nullable Object[] perParameter(Executable method) {
            return arguments;
        }
    }
}
