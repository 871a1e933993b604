package dev.crispy.internal.spy;

import dev.crispy.internal.bytecode.ThisUses;
import dev.crispy.internal.log.Callers;
import dev.crispy.internal.type.Types;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Iterator;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Tells an object's calls to itself from those of others, by the receiver in the caller's bytecode. */
public final class SelfCalls {
    private SelfCalls() {}

    /** For a call to woven code, which is reporting on this thread now. */
    public static boolean isOnThis(InterceptedCall call) {
        return Callers.WALKER.walk(stack -> {
            Iterator<StackFrame> frames = stack.iterator();
            return isOnThis(call, Callers.ofCall(call.signature(), frames), frames);
        });
    }

    /** For a call to a proxy, whose default methods run on the proxy itself. */
    public static boolean isFromDefaultMethod(InterceptedCall call) {
        InterceptedCall outer = call.outer();
        return outer != null
                && call.isNested()
                && outer.signature().executable() instanceof Method method
                && method.isDefault();
    }

    /** Whether the type's own code calls a method of that name on {@code this}. */
    public static boolean areMadeTo(String method, Class<?> type) {
        return Types.hierarchy(type).stream()
                .flatMap(each -> ThisUses.of(each).stream())
                .anyMatch(uses -> uses.calledOnThis.contains(method));
    }

    private static boolean isOnThis(InterceptedCall call, @Nullable StackFrame direct, Iterator<StackFrame> frames) {
        Object receiver = Objects.requireNonNull(call.receiver());
        StackFrame caller = direct;
        // As in items.forEach(this::add).
        while (caller != null
                && call.isNested()
                && Types.isJdk(caller.getDeclaringClass())
                && !isOwnCode(caller, receiver)) {
            caller = frames.hasNext() ? frames.next() : null;
        }
        if (caller == null || !isOwnCode(caller, receiver)) {
            return false;
        }
        ThisUses uses = receiver instanceof Class
                ? null
                : ThisUses.of(caller.getDeclaringClass()).orElse(null);
        if (uses == null) {
            return call.isNested();
        }
        String callee = call.signature().name();
        ThisUses.Site site = new ThisUses.Site(caller.getMethodName(), Math.max(0, caller.getLineNumber()), callee);
        boolean mayBeOnAnother = uses.callsOnOthers.contains(site);
        return uses.callsOnThis.contains(site)
                ? !mayBeOnAnother || call.isNested()
                : !mayBeOnAnother && call.isNested() && uses.calledOnThis.contains(callee);
    }

    private static boolean isOwnCode(StackFrame frame, Object receiver) {
        for (Class<?> type = frame.getDeclaringClass();
                type != null;
                type = Modifier.isStatic(type.getModifiers()) ? null : type.getEnclosingClass()) {
            if (type == receiver || (type != Object.class && type.isInstance(receiver))) {
                return true;
            }
        }
        return false;
    }
}
