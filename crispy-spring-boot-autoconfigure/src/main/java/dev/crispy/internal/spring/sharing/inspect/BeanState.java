package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/**
 * The objects that a bean refers to at one moment, directly or through its own fields and collections. It stops at
 * other beans and at the objects of libraries. Reading it runs none of the bean's code.
 */
final class BeanState {
    private static final int MOST_PARTS = 200_000;

    /** The names of library classes that store values for their owner, such as caches. Their fields are read too. */
    private static final Pattern CONTAINER =
            Pattern.compile(".*([cC]ache|Lazy|Memoiz).*|.*(Supplier|Holder|[mM]ap|List|Set|Queue)");

    /** For each of the bean's fields, the objects that it leads to, in the order in which they were met. */
    private final Map<String, List<@Nullable Object>> byField = new LinkedHashMap<>();

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private final Set<Object> allBeans;
    private int size;

    /** Why the state could not be read completely; null if it could. */
    private @Nullable String obstacle;

    BeanState(Object bean, Set<Object> allBeans) {
        this.allBeans = allBeans;
        seen.add(bean);
        read("elements", parts -> addContentOf(bean, parts));
        for (Field field : writtenFieldsOf(bean)) {
            read(field.getName(), parts -> parts.add(Fields.read(field, bean)));
        }
    }

    /** The bean, and all that it refers to. */
    Stream<Object> parts() {
        return Stream.concat(
                seen.stream(), byField.values().stream().flatMap(List::stream).filter(Objects::nonNull));
    }

    /** The parts whose fields were read, which leaves out other beans. */
    Stream<Object> ownParts() {
        return seen.stream();
    }

    /** Names the first field that has changed since the earlier state, or that cannot be compared, and says which. */
    Optional<String> changeSince(BeanState earlier) {
        return Optional.ofNullable(obstacle != null ? obstacle : earlier.obstacle)
                .or(() -> byField.keySet().stream()
                        .filter(field -> !areSame(byField.get(field), earlier.byField.get(field)))
                        .map(field -> field + " has changed since the start")
                        .findFirst());
    }

    private void read(String field, Consumer<List<@Nullable Object>> start) {
        // A subclass may hide a field with another of the same name.
        List<@Nullable Object> parts = byField.computeIfAbsent(field, unused -> new ArrayList<>());
        try {
            start.accept(parts);
            for (int i = 0; i < parts.size() && obstacle == null; i++) {
                Object part = parts.get(i);
                if (++size > MOST_PARTS) {
                    obstacle = field + " is too large to compare";
                } else if (part != null && isReadable(part) && !allBeans.contains(part) && seen.add(part)) {
                    addContentOf(part, parts);
                    writtenFieldsOf(part).forEach(inner -> parts.add(Fields.read(inner, part)));
                }
            }
        } catch (RuntimeException | LinkageError e) {
            obstacle = field + " could not be read (" + ValueText.of(e) + ")";
        }
    }

    /**
     * The object's fields, with those in which an anonymous class keeps what it has captured. Those of a generated subclass
     * are left out: CGLIB keeps the bean factory there, and Mockito the state of a mock, which changes with each reset.
     */
    private static List<Field> writtenFieldsOf(Object object) {
        return Fields.all(object.getClass()).stream()
                .filter(field -> !ClassOrigins.isProxy(field.getDeclaringClass()))
                .toList();
    }

    private static boolean areSame(@Nullable List<@Nullable Object> one, @Nullable List<@Nullable Object> other) {
        return one != null
                && other != null
                && one.size() == other.size()
                && IntStream.range(0, one.size())
                        .allMatch(i -> one.get(i) == other.get(i)
                                || (isValue(one.get(i)) && Objects.equals(one.get(i), other.get(i))));
    }

    private static boolean isReadable(Object part) {
        Class<?> type = part.getClass();
        return type.isArray()
                || (ClassOrigins.isJdk(type)
                        ? !isValue(part)
                        : !ClassOrigins.isProxy(type)
                                && (ClassOrigins.isApplications(type)
                                        || CONTAINER.matcher(type.getName()).matches()));
    }

    /** Adds what an array or a JDK class holds for the object, which no readable field shows. */
    @SuppressWarnings("JavaUtilDate")
    private static void addContentOf(Object part, List<@Nullable Object> parts) {
        Class<?> type = part.getClass();
        if (type.isArray()) {
            parts.addAll(Arrays.asList(
                    part instanceof Object[] objects
                            ? objects
                            : new Object[] {Arrays.deepHashCode(new Object[] {part})}));
        } else if (part instanceof Map<?, ?> map && hasJdkStorage(type)) {
            map.forEach((key, value) -> Collections.addAll(parts, key, value));
        } else if (part instanceof Collection<?> elements && hasJdkStorage(type)) {
            parts.addAll(elements);
        } else if (part instanceof AtomicReference<?> reference) {
            parts.add(reference.get());
        } else if (part instanceof Optional<?> optional) {
            parts.add(optional.orElse(null));
        } else if (part instanceof Future<?> future && ClassOrigins.isJdk(type)) {
            parts.add(future.isDone());
        } else if (ClassOrigins.isJdk(type)
                && (part instanceof Number
                        || part instanceof AtomicBoolean
                        || part instanceof CharSequence
                        || part instanceof Date
                        || part instanceof BitSet)) {
            parts.add(part.toString());
        }
    }

    /**
     * True if the elements are stored by a JDK class, whose fields Crispy cannot read, so they must be iterated. A
     * library's own collection is never iterated, because that might load it.
     */
    private static boolean hasJdkStorage(Class<?> type) {
        return Types.hierarchy(type).stream()
                .anyMatch(each -> ClassOrigins.isJdk(each)
                        && each != Object.class
                        && each != Record.class
                        && !Modifier.isAbstract(each.getModifiers()));
    }

    private static boolean isValue(@Nullable Object part) {
        return part != null
                && (part instanceof String || part instanceof Enum || ClassUtils.isPrimitiveWrapper(part.getClass()));
    }
}
