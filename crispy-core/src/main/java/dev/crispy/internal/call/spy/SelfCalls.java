package dev.crispy.internal.call.spy;

import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import dev.crispy.internal.jvm.bytecode.ThisUses;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Tells an object's calls to itself from those of others, by the receiver in the caller's bytecode. */
public final class SelfCalls {
    private static final ClassValue<Optional<Set<String>>> CALLED_ON_THIS = new ClassValue<>() {
        @Override
        protected Optional<Set<String>> computeValue(Class<?> type) {
            Set<String> names = new HashSet<>();
            List<Class<?>> parents = new ArrayList<>(List.of(type.getInterfaces()));
            if (type.getSuperclass() != null && type.getSuperclass() != Object.class) {
                parents.add(type.getSuperclass());
            }
            List<Optional<Set<String>>> parts = Stream.concat(
                            // A JDK proxy has no class file, and calls only its handler.
                            Stream.of(type)
                                    .filter(own -> !Proxy.isProxyClass(own))
                                    .map(ThisUses::namesCalledOnThisIn),
                            parents.stream().map(this::get))
                    .toList();
            parts.forEach(part -> part.ifPresent(names::addAll));
            return parts.contains(Optional.empty()) ? Optional.empty() : Optional.of(names);
        }
    };

    private static final ClassValue<Set<String>> WRITTEN_ON_THIS = new ClassValue<>() {
        @Override
        protected Set<String> computeValue(Class<?> type) {
            return Types.hierarchy(type).stream()
                    .flatMap(each -> ThisUses.selfCallsIn(each).stream())
                    .collect(Collectors.toSet());
        }
    };

    private SelfCalls() {}

    /**
     * True if the call to a woven method was made on {@code this}. Call it while that method is on this thread's stack.
     */
    public static boolean isOnThis(InterceptedCall call) {
        // Walking the stack costs microseconds, so first try to decide from the class's bytecode alone.
        Executable method = call.signature().implementation();
        Set<String> called = CALLED_ON_THIS
                .get(Objects.requireNonNull(call.receiver()).getClass())
                .orElse(null);
        if (called != null && !called.contains(method.getName())) {
            return false;
        }
        if (called != null && call.isNested() && isInternal(method)) {
            return true;
        }
        return Callers.DEEP_WALKER.walk(stack -> {
            Iterator<StackFrame> frames = stack.iterator();
            return isOnThis(call, Callers.ofCall(call.signature(), frames), frames);
        });
    }

    /** True if a proxy's default method made this call on the proxy itself. */
    public static boolean isFromDefaultMethod(InterceptedCall call) {
        InterceptedCall outer = call.outer();
        return outer != null
                && call.isNested()
                && outer.signature().executable() instanceof Method method
                && method.isDefault();
    }

    /**
     * True if a logged call was made on {@code this}. If its caller was not recorded, it counts when it is nested in a
     * call to the same object, and that object's class calls the method on itself.
     */
    public static boolean isOnThis(Call call) {
        Object receiver = call.receiver();
        StackTraceElement line = call.caller().orElse(null);
        boolean isNested = call.is(Call.NESTED);
        if (receiver == null || call.signature().isConstructor()) {
            return false;
        }
        Class<?> type = receiver instanceof Class<?> statics ? statics : receiver.getClass();
        Class<?> caller = line == null ? null : load(line.getClassName(), type);
        if (line == null || caller == null || (ClassOrigins.isJdk(caller) && !isOwnCode(caller, receiver))) {
            return isNested && (receiver == type || Kotlin.hasCompiled(type) || areMadeTo(call.signature(), type));
        }
        return isOnThis(
                receiver,
                caller,
                new ThisUses.Site(
                        line.getMethodName(),
                        Math.max(0, line.getLineNumber()),
                        call.method().getName()),
                isNested);
    }

    /** Whether the type's own code calls that very overload on {@code this}. */
    public static boolean areMadeTo(Signature method, Class<?> type) {
        return method.declarations().stream().map(ClassFiles::keyOf).anyMatch(WRITTEN_ON_THIS.get(type)::contains);
    }

    private static boolean isOnThis(InterceptedCall call, @Nullable StackFrame direct, Iterator<StackFrame> frames) {
        Object receiver = Objects.requireNonNull(call.receiver());
        StackFrame caller = direct;
        // Skip the JDK's frames in between, as in items.forEach(this::add).
        while (caller != null
                && call.isNested()
                && ClassOrigins.isJdk(caller.getDeclaringClass())
                && !isOwnCode(caller.getDeclaringClass(), receiver)) {
            caller = frames.hasNext() ? frames.next() : null;
        }
        return caller != null
                && isOwnCode(caller.getDeclaringClass(), receiver)
                && isOnThis(
                        receiver,
                        caller.getDeclaringClass(),
                        new ThisUses.Site(
                                caller.getMethodName(),
                                Math.max(0, caller.getLineNumber()),
                                call.signature().executable().getName()),
                        call.isNested());
    }

    private static boolean isOnThis(Object receiver, Class<?> caller, ThisUses.Site site, boolean isNested) {
        if (!isOwnCode(caller, receiver) || receiver instanceof Class) {
            return isOwnCode(caller, receiver);
        }
        ThisUses uses = ThisUses.of(caller).orElse(null);
        if (uses == null) {
            // A resumed suspend function has no enclosing call on its thread, so the call site has to tell.
            return isNested || ThisUses.isCertainlyOnThis(caller, site);
        }
        boolean mayBeOnAnother = uses.callsOnOthers.contains(site);
        return uses.callsOnThis.contains(site)
                ? !mayBeOnAnother || isNested
                : !mayBeOnAnother && isNested && uses.calledOnThis.contains(site.callee());
    }

    /** True if only the class itself can call the method: it is private, or a protected method of a library. */
    private static boolean isInternal(Executable method) {
        return Modifier.isPrivate(method.getModifiers())
                || (Modifier.isProtected(method.getModifiers())
                        && !ClassOrigins.isApplications(method.getDeclaringClass()));
    }

    private static @Nullable Class<?> load(String name, Class<?> neighbour) {
        try {
            return Class.forName(
                    name,
                    false,
                    neighbour.getClassLoader() == null ? SelfCalls.class.getClassLoader() : neighbour.getClassLoader());
        } catch (ClassNotFoundException | LinkageError elsewhere) {
            return null;
        }
    }

    private static boolean isOwnCode(Class<?> caller, Object receiver) {
        for (Class<?> type = caller;
                type != null;
                type = Modifier.isStatic(type.getModifiers())
                                && !(Kotlin.hasCompiled(type) && Types.field(type, "this$0") != null)
                        ? null
                        : type.getEnclosingClass()) {
            if (type == receiver || (type != Object.class && type.isInstance(receiver))) {
                return true;
            }
        }
        return false;
    }
}
