package dev.crispy.internal.match;

import dev.crispy.internal.argument.Equality;
import dev.crispy.internal.argument.Matcher;
import dev.crispy.internal.argument.Widening;
import dev.crispy.internal.argument.WrittenArguments;
import dev.crispy.internal.log.Call;
import dev.crispy.internal.type.Signature;
import java.lang.reflect.Array;
import java.lang.reflect.Executable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The arguments that a selection wants. */
public sealed interface ArgumentPattern {
    boolean matches(Call call);

    /** What a matching call to this method would list as its arguments. */
    List<@Nullable Object> expectedOf(Executable method);

    /** The call's arguments, to set beside {@link #expectedOf}: varargs stay one array if a matcher stands for them all. */
    default List<@Nullable Object> actualOf(Call call) {
        List<@Nullable Object> expected = expectedOf(call.method());
        boolean isWhole = call.method().isVarArgs()
                && expected.size() == call.method().getParameterCount()
                && expected.get(expected.size() - 1) instanceof Matcher last
                && last.type().isArray();
        return isWhole ? Arrays.asList(call.comparedArguments()) : call.compared();
    }

    boolean hasMatchers();

    /** From {@code with(...)}, where the overload is still open. */
    record Written(WrittenArguments arguments) implements ArgumentPattern {
        @Override
        public boolean matches(Call call) {
            return arguments.match(call);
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

    /** From a lambda: one value for each parameter of the overload that the compiler chose. */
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
            @Nullable Object[] actual = call.comparedArguments();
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
    }
}
