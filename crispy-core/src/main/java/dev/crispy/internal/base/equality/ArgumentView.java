package dev.crispy.internal.base.equality;

/**
 * Which version of a call's arguments a reader wants: the objects themselves, or copies with the state that they had at
 * the call. Without snapshots, all four give the objects themselves.
 */
public enum ArgumentView {
    /** The objects themselves, even if they have changed since. */
    IDENTITY,
    /** For {@code equals}: an object is replaced by a copy only if a field that it compares has changed. */
    EQUALITY,
    /** For a matcher: each object that has changed is replaced by a copy. */
    STATE,
    /** For a test to keep: each mutable object is replaced by a copy. */
    COPY
}
