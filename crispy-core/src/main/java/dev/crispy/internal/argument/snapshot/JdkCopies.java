package dev.crispy.internal.argument.snapshot;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.Shape;
import dev.crispy.internal.jvm.type.EmptyValues;
import java.lang.reflect.Array;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Calendar;
import java.util.Collection;
import java.util.Date;
import java.util.EventObject;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Copies the JDK's part of an object through its public methods. */
@SuppressWarnings({"JavaUtilDate", "JdkObsolete", "UnnecessaryStringBuilder"})
final class JdkCopies {
    /** How to copy each mutable JDK value that refers to no other object. */
    private static final Map<Class<?>, UnaryOperator<Object>> FREEZERS = Map.of(
            Date.class, value -> ((Date) value).clone(),
            Calendar.class, value -> ((Calendar) value).clone(),
            BitSet.class, value -> ((BitSet) value).clone(),
            ByteBuffer.class, value -> copyOf((ByteBuffer) value),
            StringBuilder.class, value -> new StringBuilder((StringBuilder) value),
            StringBuffer.class, value -> new StringBuffer((StringBuffer) value),
            AtomicBoolean.class, value -> new AtomicBoolean(((AtomicBoolean) value).get()),
            AtomicInteger.class, value -> new AtomicInteger(((AtomicInteger) value).get()),
            AtomicLong.class, value -> new AtomicLong(((AtomicLong) value).get()));

    private static final ClassValue<Optional<UnaryOperator<Object>>> FREEZER = new ClassValue<>() {
        @Override
        protected Optional<UnaryOperator<Object>> computeValue(Class<?> type) {
            return type.isArray() && type.getComponentType().isPrimitive()
                    ? Optional.of(JdkCopies::copyOfArray)
                    : FREEZERS.entrySet().stream()
                            .filter(each ->
                                    ClassOrigins.isJdk(type) && each.getKey().isAssignableFrom(type))
                            .map(Map.Entry::getValue)
                            .findFirst();
        }
    };

    private JdkCopies() {}

    static boolean canFreeze(Object value) {
        return FREEZER.get(value.getClass()).isPresent();
    }

    static Object freeze(Object value) {
        return FREEZER.get(value.getClass()).orElseThrow().apply(value);
    }

    static boolean isUnchanged(Object frozen, Object value) {
        return Shape.lacksEquals(value.getClass())
                ? frozen.toString().equals(value.toString())
                : Objects.deepEquals(frozen, value);
    }

    /**
     * True if a faithful copy can be made. That is impossible for an exception, and for a subclass of a JDK collection
     * that is not cloneable, because only the JDK can set their state.
     */
    static boolean canCopy(Object value, Shape shape) {
        if (ClassOrigins.isJdk(value.getClass())) {
            return shape.isContainer()
                    || value instanceof Optional
                    || value instanceof AtomicReference
                    || value instanceof Map.Entry;
        }
        Class<?> base = ClassOrigins.jdkBaseOf(value.getClass());
        return value.getClass().isArray()
                || base == Object.class
                || base == EventObject.class
                || Modifier.isAbstract(base.getModifiers())
                || (shape.isContainer() && Cloneable.class.isAssignableFrom(base));
    }

    static Object holderLike(Object holder, @Nullable Object[] parts) {
        if (holder instanceof Map.Entry) {
            return new AbstractMap.SimpleImmutableEntry<>(parts[0], parts[1]);
        }
        return holder instanceof Optional ? Optional.ofNullable(parts[0]) : new AtomicReference<>(parts[0]);
    }

    /** An empty container with the same ordering, and of the same class where possible. */
    static Object emptyLike(Object container, int size) {
        if (container.getClass().isArray()) {
            return Array.newInstance(container.getClass().getComponentType(), size);
        }
        Object clone = cloneOf(container);
        if (clone instanceof Map<?, ?> map) {
            map.clear();
            return map;
        }
        if (clone instanceof Collection<?> collection) {
            collection.clear();
            return collection;
        }
        if (container instanceof SortedSet<?> sorted) {
            return new TreeSet<>(sorted.comparator());
        }
        if (container instanceof SortedMap<?, ?> sorted) {
            return new TreeMap<>(sorted.comparator());
        }
        if (container instanceof PriorityQueue<?> queue) {
            return new PriorityQueue<>(queue.comparator());
        }
        Object sameClass =
                ClassOrigins.isJdk(container.getClass()) ? EmptyValues.newOrNull(container.getClass()) : null;
        if (sameClass != null) {
            return sameClass;
        }
        return container instanceof Map
                ? new LinkedHashMap<>()
                : container instanceof Set ? new LinkedHashSet<>() : new ArrayList<>();
    }

    private static @Nullable Object cloneOf(Object container) {
        try {
            return ClassOrigins.jdkBaseOf(container.getClass())
                    .getMethod("clone")
                    .invoke(container);
        } catch (ReflectiveOperationException hasNone) {
            return null;
        }
    }

    private static Object copyOfArray(Object array) {
        Object copy = Array.newInstance(array.getClass().getComponentType(), Array.getLength(array));
        System.arraycopy(array, 0, copy, 0, Array.getLength(array));
        return copy;
    }

    private static ByteBuffer copyOf(ByteBuffer buffer) {
        return ByteBuffer.allocate(buffer.limit())
                .put(buffer.duplicate().rewind())
                .position(buffer.position())
                .order(buffer.order());
    }
}
