package dev.crispy.internal.call.stub;

import org.jspecify.annotations.Nullable;

/** What happens in place of the real method. It runs inside the guard. */
public interface Reply {
    Reply EMPTY = call -> call.signature().emptyResult(call.receiverType());

    @Nullable
    Object to(StubbedCall call) throws Throwable;
}
