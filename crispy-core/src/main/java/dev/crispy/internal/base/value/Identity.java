package dev.crispy.internal.base.value;

import org.jspecify.annotations.Nullable;

/** An object as the key of a map, whatever its {@code equals} says. */
public record Identity(Object value) {
    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Identity identity && identity.value == value;
    }

    @Override
    public int hashCode() {
        return System.identityHashCode(value);
    }
}
