package dev.crispy.internal.argument.compare;

import dev.crispy.internal.base.value.Property;
import dev.crispy.internal.base.value.ValueText;
import java.util.ArrayDeque;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * The expected and the actual value at one place inside two arguments.
 *
 * @param step the way here from the parent: a property's name, an index or a {@link Key}
 */
record ValuePair(
        @Nullable ValuePair parent,
        Object step,
        @Nullable Object expected,
        @Nullable Object actual) {
    /** Marks an element that one side lacks. */
    static final Object ABSENT = new Object();

    private static final int LONGEST_PATH = 300;

    /** The key of a map, which is printed only if the path is shown. */
    record Key(@Nullable Object value) {}

    /** Two objects, by identity. */
    record Visit(Object expected, Object actual) {
        @Override
        public boolean equals(@Nullable Object other) {
            return other instanceof Visit visit && visit.expected == expected && visit.actual == actual;
        }

        @Override
        public int hashCode() {
            return 31 * System.identityHashCode(expected) + System.identityHashCode(actual);
        }
    }

    static ValuePair top(@Nullable Object expected, @Nullable Object actual) {
        return new ValuePair(null, "", expected, actual);
    }

    ValuePair at(Object next, @Nullable Object expectedPart, @Nullable Object actualPart) {
        return new ValuePair(this, next, expectedPart, actualPart);
    }

    ValuePair top() {
        ValuePair top = this;
        while (top.parent != null) {
            top = top.parent;
        }
        return top;
    }

    /** The outermost pair on the way here that is the value of a secret field or key; null if there is none. */
    @Nullable
    ValuePair enclosingSecret() {
        ValuePair secret = null;
        for (ValuePair each = this; each != null; each = each.parent) {
            if (Property.isSecretKey(each.step instanceof Key key ? key.value : each.step)) {
                secret = each;
            }
        }
        return secret;
    }

    /** The path from the argument to this pair, such as {@code .lines[1].count}. Empty for the argument itself. */
    String path() {
        StringBuilder path = new StringBuilder();
        for (ValuePair each = this; each != null; each = each.parent) {
            if (path.length() > LONGEST_PATH) {
                return "..." + path;
            }
            path.insert(
                    0,
                    each.step instanceof Key key
                            ? "[" + ValueText.of(key.value) + "]"
                            : each.step instanceof String name
                                    ? (name.isEmpty() ? "" : "." + name)
                                    : "[" + each.step + "]");
        }
        return path.toString();
    }

    /** The path as {@code like} takes it for a field to ignore, such as {@code lines.count}. */
    String fieldPath() {
        Deque<String> names = new ArrayDeque<>();
        for (ValuePair each = this; each != null; each = each.parent) {
            if (each.step instanceof String name && !name.isEmpty()) {
                names.push(name);
            }
        }
        return String.join(".", names);
    }
}
