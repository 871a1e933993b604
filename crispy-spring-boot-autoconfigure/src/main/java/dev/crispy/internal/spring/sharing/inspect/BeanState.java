package dev.crispy.internal.spring.sharing.inspect;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Fields;
import dev.crispy.internal.jvm.type.Types;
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
import java.util.regex.Pattern;
import java.util.stream.IntStream;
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

    /** The objects that it consists of, in the order in which they were met. */
    final List<@Nullable Object> parts = new ArrayList<>();

    private final Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
    private boolean isComplete = true;

    BeanState(Object bean, Set<Object> allBeans) {
        parts.add(bean);
        try {
            for (int i = 0; i < parts.size() && isComplete; i++) {
                Object part = parts.get(i);
                if (part != null && !isValue(part) && (i == 0 || !allBeans.contains(part)) && seen.add(part)) {
                    addPartsOf(part);
                }
                isComplete = parts.size() < MOST_PARTS;
            }
        } catch (RuntimeException | LinkageError unreadable) {
            isComplete = false;
        }
    }

    /** True if the fields of this part were read. False for another bean. */
    boolean hasLookedInto(Object part) {
        return seen.contains(part);
    }

    /** True if both have the same parts. A state that could not be read completely equals no other. */
    boolean isSameAs(BeanState other) {
        return isComplete
                && other.isComplete
                && parts.size() == other.parts.size()
                && IntStream.range(0, parts.size())
                        .allMatch(i -> parts.get(i) == other.parts.get(i)
                                || (isValue(parts.get(i)) && Objects.equals(parts.get(i), other.parts.get(i))));
    }

    @SuppressWarnings("JavaUtilDate")
    private void addPartsOf(Object part) {
        Class<?> type = part.getClass();
        if (type.isArray()) {
            parts.addAll(Arrays.asList(
                    part instanceof Object[] objects
                            ? objects
                            : new Object[] {Arrays.deepHashCode(new Object[] {part})}));
        } else if (!ClassOrigins.isJdk(type)
                && (ClassOrigins.isProxy(type)
                        || !(ClassOrigins.isApplications(type)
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
        parts.addAll(Fields.valuesOf(part));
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
