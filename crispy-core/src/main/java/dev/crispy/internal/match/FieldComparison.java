package dev.crispy.internal.match;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.agent.PrivateAccess;
import dev.crispy.internal.argument.Equality;
import dev.crispy.internal.guard.UserCode;
import dev.crispy.internal.text.Fields;
import dev.crispy.internal.text.ValueText;
import dev.crispy.internal.type.Names;
import dev.crispy.internal.type.Types;
import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Compares two objects field by field, at any depth, and tells where they differ. */
public final class FieldComparison {
    /** Two values at the same place. The path is empty at the top, and otherwise like {@code .lines[1].count}. */
    public record Pair(
            String path,
            @Nullable Object expected,
            @Nullable Object actual) {}

    private record Visit(Object expected, Object actual) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Visit visit && visit.expected == expected && visit.actual == actual;
        }

        @Override
        public int hashCode() {
            return System.identityHashCode(expected);
        }
    }

    private static final int LONGEST_PATH = 300;

    private final List<String> ignored;
    private final Set<String> ignoredAnywhere;
    private final Predicate<Object> isOpaque;
    private final boolean trustsEquals;

    private FieldComparison(
            List<String> ignored, Set<String> ignoredAnywhere, Predicate<Object> isOpaque, boolean trustsEquals) {
        this.ignored = ignored;
        this.ignoredAnywhere = ignoredAnywhere;
        this.isOpaque = isOpaque;
        this.trustsEquals = trustsEquals;
    }

    /** Looks only inside what is not equal, to explain why. */
    static FieldComparison withinUnequal() {
        return new FieldComparison(List.of(), Set.of(), value -> false, true);
    }

    /** An opaque object, such as a double, is compared by {@code equals}. */
    public static FieldComparison ignoring(@Nullable Object example, List<String> paths, Predicate<Object> isOpaque) {
        Set<String> anywhere = new HashSet<>(paths);
        if (example != null) {
            Fields.of(example.getClass())
                    .forEach(field -> anywhere.removeIf(path -> (path + ".").startsWith(field.getName() + ".")));
        }
        FieldComparison comparison = new FieldComparison(paths, anywhere, isOpaque, false);
        Set<String> known = paths.isEmpty() ? Set.of() : comparison.fieldNamesIn(example);
        for (String path : paths) {
            String first = path.split("\\.", -1)[0];
            if (!known.contains(first)) {
                throw new CrispyException("Cannot ignore " + ValueText.of(path) + " in like(" + ValueText.of(example)
                        + "): there is no such field. "
                        + Names.nearest(first, known)
                                .map(near -> "Did you mean " + near + "?")
                                .orElse("Name one of its fields."));
            }
        }
        return comparison;
    }

    /** The first few places at which they differ. */
    List<Pair> differences(@Nullable Object expected, @Nullable Object actual, int most) {
        return differences(new Pair("", expected, actual), most, new HashSet<>());
    }

    @Override
    public String toString() {
        return ignored.isEmpty() ? "" : ", ignoring " + String.join(", ", ignored);
    }

    private List<Pair> differences(Pair top, int most, Set<Visit> visited) {
        List<Pair> found = new ArrayList<>();
        Deque<Pair> pending = new ArrayDeque<>(List.of(top));
        while (!pending.isEmpty() && found.size() < most) {
            Pair pair = pending.pop();
            if (pair.expected == pair.actual
                    || isIgnored(pair.path)
                    || (trustsEquals && Equality.same(pair.expected, pair.actual))) {
                continue;
            }
            List<Pair> parts = pair.expected == null || pair.actual == null
                    ? null
                    : visited.add(new Visit(pair.expected, pair.actual))
                            ? partsOf(pair.path, pair.expected, pair.actual, visited)
                            : List.of();
            if (parts == null) {
                found.add(pair);
            } else {
                for (int i = parts.size() - 1; i >= 0; i--) {
                    pending.push(parts.get(i));
                }
            }
        }
        return found;
    }

    /** What is left to compare; null if the two differ as wholes. */
    private @Nullable List<Pair> partsOf(String wholePath, Object expected, Object actual, Set<Visit> visited) {
        String path = wholePath.length() > LONGEST_PATH ? "..." + wholePath.substring(LONGEST_PATH / 2) : wholePath;
        Class<?> type = expected.getClass();
        if (isOpaque.test(expected) || isOpaque.test(actual)) {
            return asWholes(expected, actual);
        }
        if (expected instanceof Set<?> one && actual instanceof Set<?> other) {
            return inAnyOrder(path, elementsOf(one), elementsOf(other), visited);
        }
        if (expected instanceof Map<?, ?> one && actual instanceof Map<?, ?> other) {
            return one.keySet().equals(other.keySet())
                    ? one.keySet().stream()
                            .map(key -> new Pair(path + "[" + ValueText.of(key) + "]", one.get(key), other.get(key)))
                            .toList()
                    : inAnyOrder(path, entriesOf(one), entriesOf(other), visited);
        }
        if (isSequence(expected) && isSequence(actual)) {
            List<?> one = elementsOf(expected);
            List<?> other = elementsOf(actual);
            return one.size() != other.size()
                    ? null
                    : IntStream.range(0, one.size())
                            .mapToObj(i -> new Pair(path + "[" + i + "]", one.get(i), other.get(i)))
                            .toList();
        }
        if (type != actual.getClass() || expected instanceof Enum || type.isHidden() || Types.isProxy(type)) {
            return asWholes(expected, actual);
        }
        List<Pair> parts = new ArrayList<>();
        Fields.of(type)
                .forEach(field -> parts.add(new Pair(
                        path + "." + field.getName(), Fields.read(field, expected), Fields.read(field, actual))));
        Class<?> base =
                Types.hierarchy(type).stream().filter(Types::isJdk).findFirst().orElseThrow();
        Function<Object, @Nullable Object> content = contentOf(expected);
        if (content != null) {
            parts.add(new Pair(
                    expected instanceof Throwable ? path + ".message" : path,
                    content.apply(expected),
                    content.apply(actual)));
        }
        // The JDK's fields cannot be read, and neither can those of a module that is not open.
        boolean isReadable = (base == Object.class || base == Record.class) && PrivateAccess.isOpen(type);
        return content != null || isReadable || Equality.same(expected, actual) ? parts : null;
    }

    /** How to read what a JDK object holds, if its equals does not tell; otherwise null. */
    private static @Nullable Function<Object, @Nullable Object> contentOf(Object value) {
        if (value instanceof Optional) {
            return each -> ((Optional<?>) each).orElse(null);
        }
        if (value instanceof AtomicReference) {
            return each -> ((AtomicReference<?>) each).get();
        }
        if (value instanceof Throwable) {
            return each -> UserCode.call(((Throwable) each)::getMessage);
        }
        boolean isMutableValue =
                value instanceof CharSequence || value instanceof Number || value instanceof AtomicBoolean;
        return isMutableValue && Types.isJdk(value.getClass()) && Types.lacksEquals(value.getClass())
                ? Object::toString
                : null;
    }

    private @Nullable List<Pair> inAnyOrder(String path, List<?> expected, List<?> actual, Set<Visit> visited) {
        List<?> left = new ArrayList<>(actual);
        for (Object each : expected) {
            int match = IntStream.range(0, left.size())
                    .filter(i -> differences(new Pair(path, each, left.get(i)), 1, new HashSet<>(visited))
                            .isEmpty())
                    .findFirst()
                    .orElse(-1);
            if (match < 0) {
                return null;
            }
            left.remove(match);
        }
        return left.isEmpty() ? List.of() : null;
    }

    private boolean isIgnored(String path) {
        if (ignored.isEmpty() || path.isEmpty()) {
            return false;
        }
        String fields = path.replaceAll("\\[.*?](?=[.\\[]|$)", "");
        return ignored.stream()
                .anyMatch(each ->
                        ignoredAnywhere.contains(each) ? fields.endsWith("." + each) : fields.equals("." + each));
    }

    /** The names of the fields of all that can be reached from the example. */
    private Set<String> fieldNamesIn(@Nullable Object example) {
        Set<String> names = new TreeSet<>();
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        List<@Nullable Object> pending = new ArrayList<>(Collections.singleton(example));
        while (!pending.isEmpty()) {
            Object value = pending.remove(pending.size() - 1);
            if (value == null || !seen.add(value) || isOpaque.test(value)) {
                continue;
            }
            for (Field field : Fields.of(value.getClass())) {
                names.add(field.getName());
                pending.add(Fields.read(field, value));
            }
            pending.addAll(
                    isSequence(value) || value instanceof Set
                            ? elementsOf(value)
                            : value instanceof Map<?, ?> map ? map.values() : List.of());
            pending.add(value instanceof Optional<?> optional ? optional.orElse(null) : null);
        }
        return names;
    }

    private static @Nullable List<Pair> asWholes(Object expected, Object actual) {
        return Equality.same(expected, actual) ? List.of() : null;
    }

    private static boolean isSequence(Object value) {
        return value.getClass().isArray() || (value instanceof Collection && !(value instanceof Set));
    }

    private static List<?> elementsOf(Object container) {
        return container instanceof Collection<?> collection
                ? Arrays.asList(collection.toArray())
                : IntStream.range(0, Array.getLength(container))
                        .mapToObj(i -> Array.get(container, i))
                        .toList();
    }

    private static List<?> entriesOf(Map<?, ?> map) {
        return map.entrySet().stream()
                .map(entry -> Arrays.asList(entry.getKey(), entry.getValue()))
                .toList();
    }
}
