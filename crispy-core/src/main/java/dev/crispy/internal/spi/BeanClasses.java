package dev.crispy.internal.spi;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.agent.Agent;
import dev.crispy.internal.agent.PrivateAccess;
import dev.crispy.internal.bytecode.ClassFiles;
import dev.crispy.internal.bytecode.ThisUses;
import dev.crispy.internal.concurrent.TwoThreads;
import dev.crispy.internal.generate.ForwardingClass;
import dev.crispy.internal.generate.Wrappability;
import dev.crispy.internal.guard.ReentryGuard;
import dev.crispy.internal.kotlin.Kotlin;
import dev.crispy.internal.mockito.MockitoInternals;
import dev.crispy.internal.source.EarlyInstallation;
import dev.crispy.internal.source.OriginalMethods;
import dev.crispy.internal.source.WatchedObjects;
import dev.crispy.internal.stub.Original;
import dev.crispy.internal.type.Instantiator;
import dev.crispy.internal.type.MethodTable;
import dev.crispy.internal.type.Signature;
import dev.crispy.internal.type.Types;
import dev.crispy.internal.value.Fields;
import dev.crispy.internal.value.Origin;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What the core can tell about a class, and do with it. */
public final class BeanClasses {
    private BeanClasses() {}

    /** The class, its superclasses and then its interfaces. */
    public static List<Class<?>> hierarchy(Class<?> type) {
        return Types.hierarchy(type);
    }

    public static boolean isJdk(Class<?> type) {
        return Origin.isJdk(type);
    }

    public static boolean isAccessible(Class<?> type) {
        return Types.isAccessible(type);
    }

    /** Whether a proxy library, or Crispy, generated the class. */
    public static boolean isProxy(Class<?> type) {
        return Origin.isProxy(type);
    }

    public static boolean isMockitoMock(Object object) {
        return ReentryGuard.call(() -> MockitoInternals.isMock(object));
    }

    public static List<String> methodNames(Class<?> type) {
        return MethodTable.of(type).instanceMethods().stream()
                .map(Signature::name)
                .toList();
    }

    /** An instance for which no constructor has run. */
    public static Object blank(Class<?> type) {
        return Instantiator.of(type);
    }

    /** Copies all instance fields, the final ones too, to an object of the same class or of a subclass. */
    public static void copyFields(Object from, Object to) {
        Fields.of(from.getClass()).forEach(field -> PrivateAccess.write(field, to, Fields.read(field, from)));
    }

    /** The values of the instance fields that reflection can read. */
    public static List<@Nullable Object> fieldValuesOf(Object object) {
        return Fields.of(object.getClass()).stream()
                .map(field -> Fields.read(field, object))
                .toList();
    }

    /** Empty for a generated class. */
    public static Optional<byte[]> classFileOf(Class<?> type) {
        return Optional.ofNullable(ClassFiles.of(type));
    }

    /** Whether those methods of an object's classes, or any that they call on it, may let a reference to it out. */
    public static boolean givesThisAway(List<Class<?>> classes, List<String> methods) {
        return ReentryGuard.call(() -> ThisUses.isGivenAway(classes, methods));
    }

    /** Whether code of the same source file reaches a private member through another reference than its own. */
    public static boolean hasFieldReadByItsNest(Class<?> type) {
        return ReentryGuard.call(() -> !Kotlin.hasCompiled(type) && Wrappability.isReachedFromOutside(type, type));
    }

    /** Whether a subclass can forward every call that others can make. */
    public static boolean canForward(Class<?> type) {
        return ReentryGuard.call(() -> Wrappability.canForward(type));
    }

    /** Whether its bytecode reaches an instance's state and identity only through the instance's own {@code this}. */
    public static boolean keepsToItself(Class<?> type) {
        return ReentryGuard.call(() -> Wrappability.keepsToItself(type));
    }

    /**
     * An object that looks like one of the parent class and hands every call to the handler; null if there can be none.
     * Serialization asks the handler for a {@code writeReplace}.
     */
    public static @Nullable Object newWrapper(Class<?> parent, List<Class<?>> interfaces, InvocationHandler handler) {
        return ReentryGuard.call(() -> {
            try {
                return ForwardingClass.of(parent, interfaces, !Origin.isJdk(parent))
                        .instantiate(handler);
            } catch (ReflectiveOperationException
                    | LinkageError
                    | SecurityException
                    | CrispyException cannotBeSubclassed) {
                return null;
            }
        });
    }

    /** Null if the object is no wrapper. */
    public static @Nullable InvocationHandler handlerOf(Object wrapper) {
        return ForwardingClass.handlerOf(wrapper);
    }

    /** Calls the method whatever its access. What it throws reaches the caller as itself. */
    public static @Nullable Object invoke(Method method, Object receiver, @Nullable Object[] arguments)
            throws Throwable {
        return ReentryGuard.call(() -> Original.of(method, receiver)).call(arguments);
    }

    /** Runs the very code of a default method. */
    public static @Nullable Object invokeDefault(Method method, Object receiver, @Nullable Object[] arguments)
            throws Throwable {
        return OriginalMethods.call(method, receiver, arguments);
    }

    public static boolean canWeave(Class<?> type) {
        return WatchedObjects.canWeave(type);
    }

    /** Whether there is an agent, or one could be attached. It attaches none. */
    public static boolean isAgentWithinReach() {
        return Agent.isWithinReach();
    }

    /** Starts the agent in the background, for a caller that is sure to weave later. */
    public static void expectWeaving() {
        ReentryGuard.run(EarlyInstallation::begin);
    }

    /** Takes one pause of the JVM for all, where weaving them one by one would take one each. */
    public static void weaveAll(Collection<Class<?>> types) {
        ReentryGuard.run(() -> WatchedObjects.prepareAll(types));
    }

    /** Shares the reading of many class files with a second thread, and joins the results in order. */
    public static <T, R> List<R> readInParallel(List<T> files, Function<List<T>, List<R>> reader) {
        return TwoThreads.map(files, reader);
    }
}
