package dev.crispy;

import static dev.crispy.Crispy.doubleOf;
import static dev.crispy.Crispy.spy;
import static org.assertj.core.api.Assertions.assertThat;

import dev.crispy.api.Calls;
import dev.crispy.api.CrispyException;
import dev.crispy.junit.CrispyExtension;
import java.lang.invoke.MethodType;
import java.lang.reflect.Array;
import java.lang.reflect.Method;
import java.time.DayOfWeek;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.mockito.Mockito;

/** For random signatures and mixes of matchers and values, a selection counts as a plain filter does, or is refused. */
@ExtendWith(CrispyExtension.class)
class BindingModelTests {
    record Tag(String text) {}

    interface Shapes {
        void a(int a, int b, int c);

        void b(boolean a, boolean b, boolean c);

        void c(String a, String b, Tag c);

        void d(long a, Object b, double c, char d);

        void e(Tag a, Integer b, DayOfWeek c, byte d);

        void f(String a, String... b);

        void g(boolean a, int... b);
    }

    /** The first of each looks like a placeholder of Mockito's. */
    private static final Map<Class<?>, List<?>> VALUES = Map.of(
            int.class,
            List.of(0, 1),
            long.class,
            List.of(0L, 1L),
            double.class,
            List.of(0.0, 1.0),
            boolean.class,
            List.of(false, true),
            char.class,
            List.of('\0', 'b'),
            byte.class,
            List.of((byte) 0, (byte) 1),
            String.class,
            Arrays.asList(null, "", "a"),
            Tag.class,
            Arrays.asList(null, new Tag(null), new Tag("a")),
            Integer.class,
            List.of(0, 1),
            DayOfWeek.class,
            Arrays.asList(null, DayOfWeek.MONDAY));

    /** How a test writes one argument, and what it means by that. */
    private record Written(Supplier<Object> code, Predicate<Object> meaning, boolean isCertain) {}

    private static Object valueOf(Class<?> type, Random random) {
        List<?> values = VALUES.getOrDefault(type, VALUES.get(String.class));
        return values.get(random.nextInt(values.size()));
    }

    @SuppressWarnings("unchecked")
    private static Written write(Class<?> type, Random random) {
        Object value = valueOf(type, random);
        Class<?> boxed = MethodType.methodType(type).wrap().returnType();
        Object[] reified = (Object[]) Array.newInstance(boxed, 0);
        Predicate<Object> isEqual = actual -> Objects.equals(actual, value);
        return switch (random.nextInt(8)) {
            case 0 -> new Written(() -> Args.<Object>any(reified), actual -> true, true);
            case 1 -> new Written(() -> Args.any(type), Objects::nonNull, true);
            case 2 -> new Written(() -> Args.<Object>that(isEqual, reified), isEqual.and(Objects::nonNull), true);
            case 3 -> new Written(() -> Args.eq(value), isEqual, true);
            case 4 -> new Written(() -> Mockito.eq(value), isEqual, false);
            case 5 -> new Written(() -> Mockito.any((Class<Object>) boxed), Objects::nonNull, false);
            default -> new Written(() -> value, isEqual, true);
        };
    }

    private static void call(Shapes shapes, Method method, Object[] values) throws ReflectiveOperationException {
        Object[] arguments = Arrays.copyOf(values, method.getParameterCount());
        if (method.isVarArgs()) {
            arguments[1] = Array.newInstance(method.getParameterTypes()[1].getComponentType(), values.length - 1);
            IntStream.range(1, values.length).forEach(i -> Array.set(arguments[1], i - 1, values[i]));
        }
        method.invoke(shapes, arguments);
    }

    private static List<Class<?>> typesOf(Method method, Random random) {
        List<Class<?>> types = new ArrayList<>(List.of(method.getParameterTypes()));
        if (method.isVarArgs()) {
            types.addAll(
                    Collections.nCopies(1 + random.nextInt(2), types.remove(1).getComponentType()));
        }
        return types;
    }

    @Test
    void aSelectionCountsAsAPlainFilterDoesOrIsRefused() throws ReflectiveOperationException {
        List<Method> methods = Arrays.stream(Shapes.class.getMethods())
                .sorted(Comparator.comparing(Method::getName))
                .toList();
        int answeredWithMockitos = 0;
        for (long seed = 0; seed < Long.getLong("binding.seeds", 2_000); seed++) {
            Random random = new Random(seed * 7919);
            Shapes shapes = doubleOf(Shapes.class);
            Method method = methods.get(random.nextInt(methods.size()));
            List<Written> written = typesOf(method, random).stream()
                    .map(type -> write(type, random))
                    .toList();
            int expected = 0;
            for (int i = 0; i < 30; i++) {
                Object[] values = typesOf(method, random).stream()
                        .map(type -> valueOf(type, random))
                        .toArray();
                call(shapes, method, values);
                expected += values.length == written.size()
                                && IntStream.range(0, values.length)
                                        .allMatch(j -> written.get(j).meaning.test(values[j]))
                        ? 1
                        : 0;
            }
            // Crispy's matchers may be made in any order; Mockito's, by its own rule, may not.
            boolean isCertain = written.stream().allMatch(Written::isCertain);
            List<Integer> order =
                    new ArrayList<>(IntStream.range(0, written.size()).boxed().toList());
            Collections.rotate(order, isCertain ? random.nextInt(4) : 0);
            Supplier<Object[]> arguments = () -> {
                Object[] values = new Object[written.size()];
                order.forEach(i -> values[i] = written.get(i).code.get());
                return values;
            };
            try {
                Calls<Object> calls = random.nextBoolean()
                        ? spy(shapes).on(s -> call(s, method, arguments.get()))
                        : spy(shapes).on(method.getName()).with(arguments.get());
                assertThat(calls.count()).as("seed %d: %s", seed, calls).isEqualTo(expected);
                answeredWithMockitos += isCertain ? 0 : 1;
            } catch (CrispyException refusal) {
                assertThat(isCertain).as("seed %d: %s", seed, refusal).isFalse();
            }
            CrispyWorld.reset();
        }
        assertThat(answeredWithMockitos).isGreaterThan(500);
    }
}
