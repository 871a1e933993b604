package dev.crispy.internal.jvm.weave;

import org.jspecify.annotations.Nullable;

/** Receives the calls of woven methods. {@code self} is null in a static method and in a constructor. */
public interface CallListener {
    /**
     * True if the call should be passed to {@link #enter}. This runs on every call to a woven method, so it must be
     * quick and call nothing that could be woven.
     */
    boolean watches(@Nullable Object self, WovenMethod site);

    /** Begins a call. Returning null lets the method run unobserved. */
    @Nullable
    WovenCall enter(@Nullable Object self, WovenMethod site, @Nullable Object[] arguments);

    /** A one-element array, in which woven code stores a call whose end it cannot report after a stack overflow. */
    @Nullable
    Object[] unreportedCall();
}
