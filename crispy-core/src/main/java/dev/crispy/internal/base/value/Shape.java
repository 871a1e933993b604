package dev.crispy.internal.base.value;

import java.lang.reflect.Array;
import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Describes what is inside a value. Comparing, copying and printing all use this description, so they agree. Reading a
 * value through its shape runs no application code and triggers no lazy loading. A value that is not known to be safe
 * to read is opaque.
 */
public final class Shape {
    /** A container has elements, and may have properties as well. */
    public enum Kind {
        /** Compared by its own {@code equals}: a JDK value, an enum constant, a mock or a proxy. */
        LEAF,
        SEQUENCE,
        SET,
        /** Its elements are entries. */
        MAP,
        /** An object that consists of its properties alone. */
        DATA,
        /** Its state cannot be read: a resource, a lambda, or an object of a closed module. */
        OPAQUE,
        /** A Hibernate proxy or collection that is not loaded yet, or a view of one. Reading it would load it. */
        LAZY
    }

    /** The most objects that one comparison or snapshot looks into. */
    public static final int MOST_OBJECTS = 500_000;

    private static final Shape LEAF = new Shape(Kind.LEAF, List.of());
    private static final Shape OPAQUE = new Shape(Kind.OPAQUE, List.of());
    private static final Shape LAZY = new Shape(Kind.LAZY, List.of());

    /** The libraries whose collections hold their elements, and compute or load none. */
    private static final List<String> EAGER_COLLECTIONS = List.of(
            "kotlin.collections.",
            "kotlinx.collections.",
            "com.google.common.collect.",
            "org.eclipse.collections.",
            "it.unimi.dsi.fastutil.",
            "org.springframework.util.",
            "org.springframework.http.");

    /** Library classes that are compared by {@code equals}, because some of their fields are caches. */
    private static final Set<String> VALUES =
            Set.of("org.springframework.util.MimeType", "org.springframework.http.MediaType");

    private static final ClassValue<Shape> OF_CLASS = new ClassValue<>() {
        @Override
        protected Shape computeValue(Class<?> type) {
            try {
                return describe(type);
            } catch (LinkageError aFieldsClassIsMissing) {
                return OPAQUE;
            }
        }
    };

    private static final ClassValue<Boolean> LACKS_EQUALS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return !type.isArray()
                    && Arrays.stream(type.getMethods())
                            .anyMatch(method ->
                                    method.getName().equals("equals") && method.getDeclaringClass() == Object.class);
        }
    };

    private final Kind kind;
    private final List<Property> properties;
    private final @Nullable Hibernate loader;

    private Shape(Kind kind, List<Property> properties) {
        this(kind, properties, null);
    }

    private Shape(Kind kind, List<Property> properties, @Nullable Hibernate loader) {
        this.kind = kind;
        this.properties = properties;
        this.loader = loader;
    }

    public static Shape of(@Nullable Object value) {
        if (value == null) {
            return LEAF;
        }
        Shape shape = OF_CLASS.get(value.getClass());
        if (Hibernate.IS_PRESENT && shape.isContainer() && CollectionViews.isView(value.getClass())) {
            Object backing = CollectionViews.backingOf(value);
            return OF_CLASS.get(backing.getClass()).hasLoaded(backing) ? shape : LAZY;
        }
        return shape.hasLoaded(value) ? shape : LAZY;
    }

    /**
     * As {@link #of(Object)}, but treats mocks as leaves. An inline mock has the same class as a real object, so the
     * caller must supply the test.
     */
    public static Shape of(@Nullable Object value, Predicate<Object> isMock) {
        Shape shape = of(value);
        return value != null && shape.kind != Kind.LEAF && !value.getClass().isArray() && isMock.test(value)
                ? LEAF
                : shape;
    }

    public static boolean lacksEquals(Class<?> type) {
        return LACKS_EQUALS.get(type);
    }

    public Kind kind() {
        return kind;
    }

    public boolean isContainer() {
        return kind == Kind.SEQUENCE || kind == Kind.SET || kind == Kind.MAP;
    }

    public boolean isReadable() {
        return isContainer() || kind == Kind.DATA;
    }

    /** Whether this is one of Hibernate's collections, or one of its proxies. */
    public boolean isManaged() {
        return loader != null;
    }

    public List<Property> properties() {
        return properties;
    }

    /** The elements of a container, or an empty list for any other value. An array is viewed, not copied. */
    public List<?> elementsOf(Object value) {
        if (!isContainer()) {
            return List.of();
        }
        if (value instanceof Map<?, ?> map) {
            List<Map.Entry<?, ?>> entries = new ArrayList<>();
            map.forEach((key, each) -> entries.add(new AbstractMap.SimpleImmutableEntry<>(key, each)));
            return entries;
        }
        if (value instanceof Collection<?> collection) {
            return Arrays.asList(collection.toArray());
        }
        return value instanceof Object[] objects
                ? Arrays.asList(objects)
                : new AbstractList<Object>() {
                    @Override
                    public Object get(int index) {
                        return value instanceof byte[] bytes ? bytes[index] : Array.get(value, index);
                    }

                    @Override
                    public int size() {
                        return Array.getLength(value);
                    }
                };
    }

    private boolean hasLoaded(Object value) {
        return loader == null || loader.hasLoaded(value);
    }

    private static Shape describe(Class<?> type) {
        Hibernate loader = Hibernate.behind(type);
        Kind container = type.isArray() ? Kind.SEQUENCE : containerKindOf(type);
        if (loader != null) {
            return new Shape(container == null ? Kind.LEAF : container, List.of(), loader);
        }
        if (ClassOrigins.isProxy(type)
                || Enum.class.isAssignableFrom(type)
                || type == Class.class
                || VALUES.contains(type.getName())) {
            return LEAF;
        }
        if (container != null
                && (ClassOrigins.isJdk(type) || EAGER_COLLECTIONS.stream().anyMatch(type.getName()::startsWith))) {
            return new Shape(container, List.of());
        }
        boolean isResource = type.isHidden() || AutoCloseable.class.isAssignableFrom(type);
        List<Property> own = Property.fieldsOf(type);
        List<Property> inherited = isResource || !isOpen(type) ? null : JdkState.of(type);
        if (inherited == null) {
            if (container != null && !isResource && isOpen(type) && onlyAddsToItsBase(type)) {
                return new Shape(container, own);
            }
            return lacksEquals(type) || (!isResource && !Fields.of(type).isEmpty()) ? OPAQUE : LEAF;
        }
        if (own.isEmpty() && inherited.isEmpty() && !lacksEquals(type) && container == null && !type.isRecord()) {
            return LEAF;
        }
        return new Shape(
                Kind.DATA, Stream.concat(inherited.stream(), own.stream()).toList());
    }

    private static @Nullable Kind containerKindOf(Class<?> type) {
        if (Map.class.isAssignableFrom(type)) {
            return Kind.MAP;
        }
        return Set.class.isAssignableFrom(type)
                ? Kind.SET
                : Collection.class.isAssignableFrom(type) ? Kind.SEQUENCE : null;
    }

    /** Whether reflection can read every field that is not the JDK's. */
    private static boolean isOpen(Class<?> type) {
        return ClassOrigins.isJdk(type)
                || (type.getModule().isOpen(type.getPackageName(), Shape.class.getModule())
                        && isOpen(type.getSuperclass()));
    }

    /** True if a subclass of a JDK collection overrides none of the methods that read or clone its elements. */
    private static boolean onlyAddsToItsBase(Class<?> type) {
        Set<String> reading = Set.of("toArray", "iterator", "size", "get", "forEach", "entrySet", "clone");
        return Arrays.stream(type.getMethods())
                .noneMatch(method ->
                        reading.contains(method.getName()) && !ClassOrigins.isJdk(method.getDeclaringClass()));
    }
}
