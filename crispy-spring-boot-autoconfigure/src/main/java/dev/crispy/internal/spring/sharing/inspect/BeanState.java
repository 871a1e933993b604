package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.spi.ObjectState;
import dev.crispy.internal.spi.Provenance;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collection;
import java.util.Collections;
import java.util.Date;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;

/** What a bean holds at one moment, down to other beans and the objects of libraries. Reading it runs none of its code. */
final class BeanState {
    private static final int MOST_PARTS = 200_000;

    /** The objects of a library that keep what their owner puts in. */
    private static final Pattern CONTAINER =
            Pattern.compile(".*([cC]ache|Lazy|Memoiz).*|.*(Supplier|Holder|[mM]ap|List|Set|Queue)");

    /** The objects that it consists of, in the order in which they were met. */
    final List<@Nullable Object> parts = new ArrayList<>();

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private boolean isComplete = true;

    BeanState(Object bean, Set<Object> allBeans, Predicate<Class<?>> isApplications) {
        parts.add(bean);
        try {
            for (int i = 0; i < parts.size() && isComplete; i++) {
                Object part = parts.get(i);
                if (part != null && !isValue(part) && (i == 0 || !allBeans.contains(part)) && seen.add(part)) {
                    addPartsOf(part, isApplications);
                }
                isComplete = parts.size() < MOST_PARTS;
            }
        } catch (RuntimeException | LinkageError unreadable) {
            isComplete = false;
        }
    }

    /** False for another bean. */
    boolean hasLookedInto(Object part) {
        return seen.contains(part);
    }

    /** A state that could not be read whole is like no other. */
    boolean isSameAs(BeanState other) {
        return isComplete
                && other.isComplete
                && parts.size() == other.parts.size()
                && IntStream.range(0, parts.size())
                        .allMatch(i -> parts.get(i) == other.parts.get(i)
                                || (isValue(parts.get(i)) && Objects.equals(parts.get(i), other.parts.get(i))));
    }

    @SuppressWarnings("JavaUtilDate")
    private void addPartsOf(Object part, Predicate<Class<?>> isApplications) {
        Class<?> type = part.getClass();
        if (type.isArray()) {
            parts.addAll(Arrays.asList(
                    part instanceof Object[] objects
                            ? objects
                            : new Object[] {Arrays.deepHashCode(new Object[] {part})}));
        } else if (!Provenance.isJdk(type)
                && (Provenance.isProxy(type)
                        || !(isApplications.test(type)
                                || CONTAINER.matcher(type.getName()).matches()))) {
            return;
        } else if (part instanceof Map<?, ?> map && hasJdkStorage(type)) {
            map.forEach((key, value) -> Collections.addAll(parts, key, value));
        } else if (part instanceof Collection<?> elements && hasJdkStorage(type)) {
            parts.addAll(elements);
        } else if (part instanceof AtomicReference<?> reference) {
            parts.add(reference.get());
        } else if (part instanceof Optional<?> optional) {
            parts.add(optional.orElse(null));
        } else if (part instanceof Future<?> future && Provenance.isJdk(type)) {
            parts.add(future.isDone());
        } else if (Provenance.isJdk(type)
                && (part instanceof Number
                        || part instanceof AtomicBoolean
                        || part instanceof CharSequence
                        || part instanceof Date
                        || part instanceof BitSet)) {
            parts.add(part.toString());
        }
        parts.addAll(ObjectState.fieldValuesOf(part));
    }

    /** Then no field shows the elements. A library's own collection might load them when asked. */
    private static boolean hasJdkStorage(Class<?> type) {
        return Provenance.hierarchy(type).stream()
                .anyMatch(each -> Provenance.isJdk(each)
                        && each != Object.class
                        && each != Record.class
                        && !Modifier.isAbstract(each.getModifiers()));
    }

    private static boolean isValue(@Nullable Object part) {
        return part != null
                && (part instanceof String || part instanceof Enum || ClassUtils.isPrimitiveWrapper(part.getClass()));
    }
}
