package dev.crispy.internal.jvm.weave;

/** The parts of a class that are woven separately, each only once a spy needs it. */
public enum MemberKind {
    INSTANCE_METHODS,
    STATIC_METHODS,
    CONSTRUCTORS
}
