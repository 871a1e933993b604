package dev.crispy.internal.base.value;

import org.jspecify.annotations.Nullable;

/** Wraps an object as a map key that is compared by identity, whatever the object's {@code equals} says. */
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
