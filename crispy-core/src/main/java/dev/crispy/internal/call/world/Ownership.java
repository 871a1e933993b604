package dev.crispy.internal.call.world;

import dev.crispy.internal.base.guard.CopyOnWriteArray;
import dev.crispy.internal.jvm.type.Callers;
import java.lang.StackWalker.StackFrame;
import java.lang.reflect.Method;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/**
 * Decides which world owns a new spy or stub. That is normally the world of the thread's test, or that of the
 * application context which is creating a bean on it.
 *
 * <p>No framework hook surrounds three kinds of code, so they are recognised on the stack: a static initializer, a
 * factory bean that creates its product late, and the constructor of a test that lacks the extension.
 */
public final class Ownership {
    private record Factory(Method method, World context) {}

    private static final CopyOnWriteArray<Factory> FACTORIES = new CopyOnWriteArray<>(new Factory[0]);

    private static volatile boolean canWorldsEnd;

    private Ownership() {}

    /** Makes the context the owner of all spies and stubs that are created while this method is on the stack. */
    public static void assign(Method factoryMethod, World context) {
        Factory factory = new Factory(factoryMethod, context);
        FACTORIES.add(factory);
        context.onClose(() -> FACTORIES.remove(factory));
    }

    /**
     * The owner of a new spy. Until some world can end, every spy stays attached anyway, so the stack walk is skipped.
     */
    public static World ofSpy() {
        return canWorldsEnd ? ofStub() : World.JVM;
    }

    public static World ofStub() {
        World owner = besideTheThreads();
        return owner != null ? owner : TestTree.current();
    }

    /** The owner if this thread is initializing a class, a bean or a test instance; otherwise null. */
    public static @Nullable World besideTheThreads() {
        ThreadBinding thread = ThreadBinding.ofThisThread();
        World shown = Callers.DEEP_WALKER.walk(frames -> ownerUnder(frames.iterator(), thread));
        return shown != null ? shown : thread.creatingContext;
    }

    static void worldsCanEnd() {
        canWorldsEnd = true;
    }

    private static @Nullable World ownerUnder(Iterator<StackFrame> frames, ThreadBinding thread) {
        TestWorld own = thread.world();
        Method test = own == null ? null : own.testMethod();
        Class<?> constructed = null;
        while (frames.hasNext()) {
            StackFrame frame = frames.next();
            Class<?> type = frame.getDeclaringClass();
            if (!Callers.isUsers(frame)) {
                World owner = constructed == null || thread.creatingContext != null
                        ? null
                        : ofTestInstance(constructed, thread);
                if (owner != null) {
                    return owner;
                }
                constructed = null;
                continue;
            }
            String method = frame.getMethodName();
            if (method.equals("<clinit>")) {
                return World.FOREVER;
            }
            if (test != null && type == test.getDeclaringClass() && method.equals(test.getName())) {
                return null;
            }
            for (Factory factory : FACTORIES.all()) {
                if (type == factory.method.getDeclaringClass()
                        && method.equals(factory.method.getName())
                        && thread.creatingContext == null) {
                    return factory.context;
                }
            }
            constructed = method.equals("<init>") ? type : null;
        }
        return null;
    }

    /** The world for an instance of this class that reflection is constructing; null if it is no running test class. */
    private static @Nullable World ofTestInstance(Class<?> type, ThreadBinding thread) {
        TestWorld ofClass = TestTree.ofClass(type);
        TestWorld own = thread.world();
        if (ofClass == null || (own != null && own.isAwaitingInstance())) {
            return ofClass == null ? null : own;
        }
        boolean isWithin = own != null && !own.isTest() && (own.testClass() == type || ofClass.covers(own));
        TestWorld test = TestTree.open(null, TestWorld.Level.METHOD, isWithin ? own : ofClass, type);
        test.awaitInstance();
        thread.bind(test);
        return test;
    }
}
