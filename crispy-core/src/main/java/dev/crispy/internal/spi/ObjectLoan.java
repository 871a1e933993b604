package dev.crispy.internal.spi;

import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.weave.UnweavableMethods;
import dev.crispy.internal.query.SpyViews;
import dev.crispy.internal.source.CallRedirects;
import dev.crispy.internal.source.WatchedObjects;
import dev.crispy.internal.source.borrow.BorrowedObject;
import dev.crispy.internal.source.borrow.EarlyCalls;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.List;
import org.mockito.MockSettings;

/** Lets an object that exists already be a Mockito mock, a spy or a double, on every thread, until the loan is closed. */
public final class ObjectLoan implements AutoCloseable {
    /** Records the calls that a real object receives, without changing them. */
    public static final class Watch {
        private final EarlyCalls calls = new EarlyCalls();

        /** Weaves the object's class, or refuses. The returned action ends the watch, which must come before any loan. */
        public Runnable begin(Object object) {
            ReentryGuard.run(() -> CallRedirects.begin(object, calls));
            return () -> ReentryGuard.run(() -> CallRedirects.end(object));
        }

        /** In order of the calls, without those of {@code Object}. */
        public List<Method> methodsCalled() {
            return ReentryGuard.call(calls::methods);
        }

        /** False if there were too many calls to keep. */
        public boolean isComplete() {
            return calls.isComplete();
        }
    }

    private final BorrowedObject object;

    /**
     * Changes nothing yet. If one of the other methods fails, closing still undoes what it has done.
     *
     * @param layers the object that others hold, then those behind it if it is a proxy
     * @param implementation the one of them whose code is the object's own
     */
    public ObjectLoan(List<Object> layers, Object implementation) {
        this.object = new BorrowedObject(layers, implementation);
    }

    /** True if every method of the type can be intercepted by weaving an object of this class. */
    public static boolean reaches(Class<?> objectClass, Class<?> type) {
        return ReentryGuard.call(() -> WatchedObjects.canWeave(objectClass)
                && MethodTable.of(objectClass).instanceMethods().stream()
                        .filter(method ->
                                (method.implementation().getModifiers() & (Modifier.PUBLIC | Modifier.NATIVE)) != 0)
                        .allMatch(method -> method.isObjectMethod()
                                || method.in(type) == null
                                || UnweavableMethods.obstacle(method.implementation()) == null));
    }

    /** Makes the object a mock of the type. No proxy's advice runs, and methods that the type lacks do nothing. */
    public void asMock(Class<?> type, MockSettings settings) {
        ReentryGuard.run(() -> object.becomeMock(type, settings));
    }

    /** After {@link #asMock}: hands the calls of a further type to a mock of that. */
    public void forwardTo(Object mock, Class<?> type) {
        ReentryGuard.run(() -> object.forwardTo(mock, type));
    }

    /**
     * Makes the implementation a Mockito spy, inside any advice. It starts with the calls that the watch has recorded.
     */
    public void asSpy(Class<?> type, MockSettings settings, Watch earlier) {
        ReentryGuard.run(() -> object.becomeSpy(type, settings, earlier.calls));
    }

    public void asDouble(Field field, Class<?> testClass, String beanName) {
        ReentryGuard.run(() -> {
            TypeView type = TypeView.of(testClass).resolve(field.getGenericType());
            object.becomeDouble(
                    SpyViews.describe(type),
                    Settings.DEFAULT.with(Settings.Unstubbed.RETURNS_EMPTY).named(Names.forBean(beanName, type.raw())));
        });
    }

    /** Ends the loan for an object that is no longer needed, and whose real code must not run again. */
    public void silence() {
        ReentryGuard.run(object::silence);
    }

    @Override
    public void close() {
        ReentryGuard.run(object::giveBack);
    }
}
