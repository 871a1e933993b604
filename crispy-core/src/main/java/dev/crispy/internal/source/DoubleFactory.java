package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.subclass.ForwardingClass;
import dev.crispy.internal.jvm.type.Instantiator;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.jvm.weave.MemberKind;
import dev.crispy.internal.jvm.weave.UnweavableMethods;
import dev.crispy.internal.jvm.weave.Weaver;
import dev.crispy.internal.jvm.weave.WovenClass;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Makes objects that are of a type but hand every call to a handler: doubles, and the stand-ins that lambdas run against. */
public final class DoubleFactory {
    private static final Object[] NO_ARGUMENTS = {};

    /** What a double's calls go to. */
    public interface Handler extends InvocationHandler {
        @Nullable
        Object handle(Object receiver, Method method, @Nullable Object[] arguments) throws Throwable;

        @Override
        default @Nullable Object invoke(Object receiver, Method method, @Nullable Object @Nullable [] arguments)
                throws Throwable {
            return handle(receiver, method, arguments == null ? NO_ARGUMENTS : arguments);
        }
    }

    private static final ClassValue<Boolean> NEEDS_WEAVING = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            return needsWeaving(type);
        }
    };

    private DoubleFactory() {}

    /** Why there can be no double of the type, with the way out; null if there can. */
    public static @Nullable String obstacle(Class<?> type) {
        if (Enum.class.isAssignableFrom(type)) {
            return "an enum has only its constants. Use spyInto on one of them.";
        }
        if (type.isSealed() && Modifier.isAbstract(type.getModifiers())) {
            return "it is sealed. Use one of its members: "
                    + Arrays.stream(type.getPermittedSubclasses())
                            .map(ValueText::nameOf)
                            .collect(Collectors.joining(", "))
                    + ".";
        }
        if (type.isArray() || type.isPrimitive() || (!isExtensible(type) && RefusedTargets.obstacle(type) != null)) {
            return "it is a plain value, or a class that the JVM needs. Use a real one.";
        }
        return null;
    }

    /**
     * Makes the object that the lambda of an {@code on(...)} runs against. It is never handed to the application, so
     * any member of a sealed type will do, and so will a blank instance of a woven class.
     */
    public static Object standIn(Class<?> type, Handler handler) {
        if (Proxy.isProxyClass(type) || type.isHidden()) {
            return type.getInterfaces().length == 1
                    ? of(type.getInterfaces()[0], handler)
                    : Proxy.newProxyInstance(type.getClassLoader(), type.getInterfaces(), handler);
        }
        boolean isAbstract = Modifier.isAbstract(type.getModifiers());
        if (isAbstract && type.isSealed()) {
            return standIn(type.getPermittedSubclasses()[0], handler);
        }
        if (!isAbstract && Weaver.isWoven(type, MemberKind.INSTANCE_METHODS)) {
            return redirected(Instantiator.of(type), type, handler, List.of());
        }
        // Reuse any subclass that has been generated already, such as that of a bean's wrapper.
        ForwardingClass known = type.isInterface() ? null : ForwardingClass.anyFor(type);
        return known == null ? of(type, handler) : instanceOf(known, type, handler);
    }

    static Object of(Class<?> type, Handler handler) {
        if (type.isInterface()) {
            // Not a JDK proxy, which would wrap a checked exception that the method does not declare.
            return subtypeOf(type).instantiate(handler);
        }
        return isExtensible(type)
                ? instanceOf(subtypeOf(type), type, handler)
                : redirected(Instantiator.of(type), type, handler, WatchedObjects.prepareToString(type));
    }

    /** Why a double would run the real code of this method; null if it does not. */
    static @Nullable String obstacleToSpying(Class<?> type, Signature method) {
        Method code = (Method) method.implementation();
        if (Modifier.isPrivate(code.getModifiers())) {
            return "it is private, and a double runs no code that could call it. Use spyInto on a real object.";
        }
        if (type.isInterface()
                || code.getDeclaringClass() == Object.class
                || (isExtensible(type) && Types.isOverridable(code, type))) {
            return null;
        }
        String obstacle = UnweavableMethods.obstacle(code);
        return obstacle != null || !isExtensible(type) || canWeave(type)
                ? obstacle
                : "it cannot be overridden, so the double needs the agent for it. Start the test JVM with -javaagent:/path/to/crispy-core.jar";
    }

    static boolean isDouble(Object object) {
        return ForwardingClass.isGenerated(object.getClass())
                || (Proxy.isProxyClass(object.getClass()) && Proxy.getInvocationHandler(object) instanceof Handler);
    }

    private static ForwardingClass subtypeOf(Class<?> type) {
        try {
            return type.isInterface()
                    ? ForwardingClass.of(Object.class, List.of(type), false)
                    : ForwardingClass.of(type, List.of(), false);
        } catch (ReflectiveOperationException | IllegalAccessError | SecurityException e) {
            throw new CrispyException(
                    "Cannot make a double of " + type.getName() + ": it cannot be subclassed (" + ValueText.of(e)
                            + "). Use one of its interfaces.",
                    e);
        }
    }

    private static Object instanceOf(ForwardingClass subclass, Class<?> type, Handler handler) {
        Object instance = subclass.instantiate(handler);
        return NEEDS_WEAVING.get(type) && canWeave(type) ? redirected(instance, type, handler, List.of()) : instance;
    }

    private static Object redirected(Object instance, Class<?> type, Handler handler, List<WovenClass> more) {
        List<WovenClass> classes = new ArrayList<>(WatchedObjects.prepare(type));
        classes.addAll(more);
        CallRedirects.toHandler(instance, classes, handler);
        return instance;
    }

    private static boolean needsWeaving(Class<?> type) {
        return MethodTable.of(type).instanceMethods().stream()
                .map(method -> (Method) method.implementation())
                .anyMatch(code -> !Modifier.isPrivate(code.getModifiers())
                        && !Types.isOverridable(code, type)
                        && UnweavableMethods.obstacle(code) == null);
    }

    private static boolean canWeave(Class<?> type) {
        try {
            WovenCallDispatcher.install();
            return WatchedObjects.canWeave(type);
        } catch (CrispyException noAgent) {
            return false;
        }
    }

    private static boolean isExtensible(Class<?> type) {
        return !Modifier.isFinal(type.getModifiers()) && !type.isSealed();
    }
}
