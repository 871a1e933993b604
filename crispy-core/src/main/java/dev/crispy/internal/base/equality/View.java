package dev.crispy.internal.base.equality;

/** How a call's arguments are to be seen. Without snapshots, all four are the arguments themselves. */
public enum View {
    /** The very objects, whatever has become of them. */
    IDENTITY,
    /** For {@code equals}: a copy stands for an object only if something that it compares has changed. */
    EQUALITY,
    /** For a matcher: a copy stands for each object that has changed. */
    STATE,
    /** For a test to keep: a copy stands for each object that could change. */
    COPY
}
