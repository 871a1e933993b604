package dev.crispy.internal.spring.bean;

import dev.crispy.internal.log.Callers;
import dev.crispy.internal.spy.InterceptedCall;
import dev.crispy.internal.type.Signature;
import dev.crispy.internal.type.Types;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Modifier;
import java.util.Iterator;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the stack of a call to a bean. */
final class BeanCallers {
    private BeanCallers() {}

    /** The frame that called the bean, beyond all its proxies and advice. */
    static @Nullable StackFrame of(Stream<StackFrame> stack, Signature method) {
        Iterator<StackFrame> frames = stack.filter(Callers::isUsers).iterator();
        StackFrame nearest = frames.next();
        // A woven method has a frame of its own on the stack; an interceptor has Spring's.
        Stream<StackFrame> fromNearest =
                Stream.iterate(nearest, Objects::nonNull, unused -> frames.hasNext() ? frames.next() : null);
        StackFrame direct = isAop(nearest) ? nearest : Callers.ofCall(method).apply(fromNearest);
        // On the thread of an @Async method the stack ends before the proxy.
        return direct == null || !isAop(direct)
                ? direct
                : Objects.requireNonNullElse(beyondProxies(frames, method), direct);
    }

    /** Whether a woven bean's own code made the call, on {@code this}. */
    static boolean isSelfCall(InterceptedCall call) {
        Object bean = Objects.requireNonNull(call.receiver());
        boolean isRunning = call.outer() != null && call.outer().receiver() == bean;
        StackFrame caller = Callers.WALKER.walk(Callers.ofCall(call.signature()));
        if (caller != null && isRunning && Types.isJdk(caller.getDeclaringClass()) && !isOwnCode(caller, bean)) {
            // As in items.forEach(this::add).
            caller = Callers.WALKER.walk(frames -> frames.filter(Callers::isUsers)
                    .skip(1)
                    .filter(frame -> !Types.isJdk(frame.getDeclaringClass())
                            && !frame.getMethodName().equals(call.signature().name()))
                    .findFirst()
                    .orElse(null));
        }
        if (caller == null || !isOwnCode(caller, bean)) {
            return false;
        }
        // With no call to this bean running, a plain method of its class belongs to another instance.
        return isRunning
                || caller.getMethodName().startsWith("lambda$")
                || !caller.getDeclaringClass().isInstance(bean);
    }

    private static boolean isOwnCode(StackFrame frame, Object bean) {
        for (Class<?> type = frame.getDeclaringClass();
                type != null;
                type = Modifier.isStatic(type.getModifiers()) ? null : type.getEnclosingClass()) {
            if (type != Object.class && type.isInstance(bean)) {
                return true;
            }
        }
        return false;
    }

    private static @Nullable StackFrame beyondProxies(Iterator<StackFrame> frames, Signature method) {
        boolean followsProxy = false;
        while (frames.hasNext()) {
            StackFrame frame = frames.next();
            boolean isProxy = Types.isProxy(frame.getDeclaringClass())
                    && frame.getMethodName().equals(method.name());
            if (followsProxy && !isProxy && !isAop(frame)) {
                return frame;
            }
            followsProxy = isProxy;
        }
        return null;
    }

    private static boolean isAop(StackFrame frame) {
        return frame.getClassName().startsWith("org.springframework.aop.");
    }
}
