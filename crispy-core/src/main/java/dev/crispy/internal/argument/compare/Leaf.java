package dev.crispy.internal.argument.compare;

import dev.crispy.internal.base.equality.Equality;
import org.jspecify.annotations.Nullable;

/** A leaf as the key of a map, by the rule that compares arguments. */
record Leaf(@Nullable Object value) {
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Leaf leaf && Equality.same(value, leaf.value);
    }

    @Override
    public int hashCode() {
        return Equality.hash(value);
    }
}
