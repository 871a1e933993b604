package dev.crispy.internal.stub;

import org.jspecify.annotations.Nullable;

/** The way to run the real method, which each source of calls has its own of. */
public interface Original {
    @Nullable
    Object call(@Nullable Object[] arguments) throws Throwable;
}
