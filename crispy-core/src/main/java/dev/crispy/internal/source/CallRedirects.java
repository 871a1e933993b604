package dev.crispy.internal.source;

import dev.crispy.internal.base.guard.IdentityTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.jvm.weave.WovenCall;
import dev.crispy.internal.jvm.weave.WovenClass;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The objects whose woven methods hand their calls to something else, on every thread and before any spy sees them:
 * doubles of final classes, stand-ins and borrowed objects.
 */
public final class CallRedirects {
    /** Gets one object's calls. It runs inside the reentry guard. */
    public interface Redirect {
        /** Returns the call that answers in place of the method, or null to let the method run as usual. */
        @Nullable
        WovenCall take(Object receiver, Signature method, @Nullable Object[] arguments);
    }

    private record Entry(List<WovenClass> classes, Redirect redirect) {
        void count(int change) {
            classes.forEach(each -> each.addWatchers(change));
        }
    }

    private static final IdentityTable<Entry> BY_OBJECT = new IdentityTable<>(entry -> entry.count(-1));

    private CallRedirects() {}

    /** Weaves the object's class and redirects its calls. Refused if the class cannot be woven, or they are redirected already. */
    public static void begin(Object object, Redirect redirect) {
        requireRedirectable(object);
        List<WovenClass> classes = new ArrayList<>(WatchedObjects.prepare(object.getClass()));
        classes.addAll(WatchedObjects.prepareToString(object.getClass()));
        add(object, new Entry(classes, redirect));
    }

    /** As {@link #begin}, for a redirect that lets most calls run. It is cheap enough for each connection of a pool. */
    public static void intercept(Object object, InterceptingRedirect redirect) {
        requireRedirectable(object);
        add(object, new Entry(WatchedObjects.prepare(object.getClass()), redirect));
    }

    public static void end(Object object) {
        BY_OBJECT.remove(object);
    }

    /** Has the handler answer every call to a new object. The classes are those that have been woven for it. */
    static void toHandler(Object object, List<WovenClass> classes, InvocationHandler handler) {
        add(object, new Entry(classes, to(handler)));
    }

    static Redirect to(InvocationHandler handler) {
        return (receiver, method, arguments) ->
                new HandledCall(handler, receiver, (Method) method.implementation(), arguments);
    }

    public static @Nullable Redirect of(Object object) {
        Entry entry = BY_OBJECT.get(object);
        return entry == null ? null : entry.redirect;
    }

    private static void requireRedirectable(Object object) {
        String obstacle = of(object) != null
                ? "it is a double, or stands in for a mock already."
                : RefusedTargets.obstacle(object.getClass());
        if (obstacle != null) {
            RefusedTargets.refuse("redirect the calls of this " + Types.nameOf(object.getClass()), obstacle);
        }
    }

    private static void add(Object object, Entry entry) {
        entry.count(1);
        BY_OBJECT.put(object, entry);
    }
}
