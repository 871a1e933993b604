package dev.crispy.internal.stub;

import dev.crispy.internal.type.EmptyValues;
import org.jspecify.annotations.Nullable;

/** What happens in place of the real method. It runs inside the guard. */
public interface Reply {
    Reply EMPTY = call -> EmptyValues.of(call.signature().resultType());

    @Nullable
    Object to(StubbedCall call) throws Throwable;
}
