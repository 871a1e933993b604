package dev.crispy.internal.log;

import dev.crispy.internal.guard.UserCode;
import dev.crispy.internal.type.EmptyValues;
import dev.crispy.internal.type.Instantiator;
import dev.crispy.internal.type.Types;
import java.lang.reflect.Array;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Date;
import java.util.EnumSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A deep copy of arrays, JDK containers and plain data objects. Everything else is kept by reference. */
final class Snapshot {
    private static final int DEEPEST = 200;

    private final IdentityHashMap<Object, Object> copies = new IdentityHashMap<>();
    private final Predicate<Object> isKept;
    private int depth;

    Snapshot(Predicate<Object> isKept) {
        this.isKept = isKept;
    }

    @Nullable
    Object[] copyEach(@Nullable Object[] values) {
        return Arrays.stream(values).map(this::copy).toArray();
    }

    private @Nullable Object copy(@Nullable Object value) {
        if (value == null || depth > DEEPEST) {
            return value;
        }
        Object known = copies.get(value);
        if (known != null) {
            return known;
        }
        depth++;
        try {
            return isKept.test(value) ? value : copyByKind(value);
        } catch (ReflectiveOperationException | RuntimeException | LinkageError cannotBeCopied) {
            // A spy must not break the call, so what resists copying stays as without the option.
            copies.put(value, value);
            return value;
        } finally {
            depth--;
        }
    }

    private Object copyByKind(Object value) throws ReflectiveOperationException {
        Class<?> type = value.getClass();
        if (type.isArray()) {
            return copyArray(value);
        }
        if (Types.isJdk(type)) {
            return copyJdkValue(value);
        }
        if (!isPlainData(type)) {
            return value;
        }
        return type.isRecord() ? copyRecord(value) : copyFields(value);
    }

    private Object copyArray(Object array) {
        int length = Array.getLength(array);
        Object copy = remember(array, Array.newInstance(array.getClass().getComponentType(), length));
        System.arraycopy(array, 0, copy, 0, length);
        if (copy instanceof Object[] elements) {
            Arrays.setAll(elements, i -> copyAs(elements.getClass().getComponentType(), elements[i]));
        }
        return copy;
    }

    @SuppressWarnings({"unchecked", "JavaUtilDate", "UnnecessaryStringBuilder"})
    private Object copyJdkValue(Object value) {
        if (value instanceof Collection<?> collection) {
            Collection<@Nullable Object> copy = remember(value, (Collection<@Nullable Object>) emptyLike(value));
            Arrays.stream(collection.toArray()).map(this::copy).forEach(each -> UserCode.call(() -> copy.add(each)));
            return copy;
        }
        if (value instanceof Map<?, ?> map) {
            Map<@Nullable Object, @Nullable Object> copy =
                    remember(value, (Map<@Nullable Object, @Nullable Object>) emptyLike(value));
            map.forEach((key, each) -> {
                Object newKey = value instanceof IdentityHashMap ? key : copy(key);
                Object newValue = copy(each);
                UserCode.call(() -> copy.put(newKey, newValue));
            });
            return copy;
        }
        if (value instanceof Optional<?> optional) {
            return optional.map(this::copy);
        }
        return value instanceof Date date
                ? date.clone()
                : value instanceof StringBuilder text ? new StringBuilder(text) : value;
    }

    private static Object emptyLike(Object container) {
        if (container instanceof TreeSet<?> sorted) {
            return new TreeSet<>(sorted.comparator());
        }
        if (container instanceof TreeMap<?, ?> sorted) {
            return new TreeMap<>(sorted.comparator());
        }
        if (container instanceof PriorityQueue<?> queue) {
            return new PriorityQueue<>(queue.comparator());
        }
        if (container instanceof EnumSet<?> constants) {
            EnumSet<?> empty = constants.clone();
            empty.clear();
            return empty;
        }
        boolean isOrdered = container instanceof SortedSet || container instanceof SortedMap;
        Object sameClass = isOrdered ? null : EmptyValues.newOrNull(container.getClass());
        if (sameClass != null) {
            return sameClass;
        }
        return container instanceof Map
                ? new LinkedHashMap<>()
                : container instanceof Set ? new LinkedHashSet<>() : new ArrayList<>();
    }

    private Object copyRecord(Object value) throws ReflectiveOperationException {
        RecordComponent[] components = value.getClass().getRecordComponents();
        Class<?>[] types =
                Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
        @Nullable Object[] parts = new Object[components.length];
        boolean isImmutable = true;
        for (int i = 0; i < parts.length; i++) {
            Field field = value.getClass().getDeclaredField(components[i].getName());
            field.setAccessible(true);
            Object part = field.get(value);
            parts[i] = copyAs(types[i], part);
            isImmutable &= parts[i] == part;
        }
        if (isImmutable) {
            return value;
        }
        Constructor<?> canonical = value.getClass().getDeclaredConstructor(types);
        canonical.setAccessible(true);
        return remember(value, canonical.newInstance(parts));
    }

    private Object copyFields(Object value) throws ReflectiveOperationException {
        Object copy = remember(value, Instantiator.of(value.getClass()));
        for (Class<?> type = value.getClass(); type != Object.class; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    field.setAccessible(true);
                    field.set(copy, field.isSynthetic() ? field.get(value) : copyAs(field.getType(), field.get(value)));
                }
            }
        }
        return copy;
    }

    private @Nullable Object copyAs(Class<?> type, @Nullable Object value) {
        Object copy = copy(value);
        return type.isInstance(copy) ? copy : value;
    }

    /** Not a resource, a callback, a proxy, or a class with JDK state that reflection cannot reach. */
    private static boolean isPlainData(Class<?> type) {
        if (type.isHidden()
                || type.isAnonymousClass()
                || Types.isProxy(type)
                || AutoCloseable.class.isAssignableFrom(type)) {
            return false;
        }
        // A library's collection may load lazily, and drags its session along.
        if (Collection.class.isAssignableFrom(type) || Map.class.isAssignableFrom(type)) {
            return false;
        }
        Class<?> base = type;
        while (!Types.isJdk(base)) {
            base = base.getSuperclass();
        }
        return base == Object.class || base == Record.class;
    }

    private <T> T remember(Object original, T copy) {
        copies.put(original, copy);
        return copy;
    }
}
