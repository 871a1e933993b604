package dev.crispy.internal.argument.compare;

import dev.crispy.internal.base.equality.Equality;
import org.jspecify.annotations.Nullable;

/** Wraps a leaf value as a map key, so that it is compared as arguments are. */
record LeafKey(@Nullable Object value) {
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LeafKey leaf && Equality.same(value, leaf.value);
    }

    @Override
    public int hashCode() {
        return Equality.hash(value);
    }
}
