package dev.crispy.internal.jvm.weave;

import org.jspecify.annotations.Nullable;

/** Hears woven methods. {@code self} is null in a static method and in a constructor. */
public interface CallListener {
    /** Runs on every call to a woven method, so it must be quick and call nothing that could be woven. */
    boolean watches(@Nullable Object self, WovenMethod site);

    /** Null lets the method run unobserved. */
    @Nullable
    WovenCall enter(@Nullable Object self, WovenMethod site, @Nullable Object[] arguments);

    /** An array of one element, in which woven code leaves a call whose end it has no stack left to report. */
    @Nullable
    Object[] unreportedCall();
}
