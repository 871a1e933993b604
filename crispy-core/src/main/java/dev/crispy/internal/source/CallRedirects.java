package dev.crispy.internal.source;

import dev.crispy.internal.base.guard.IdentityTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.jvm.weave.WovenCall;
import dev.crispy.internal.jvm.weave.WovenClass;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The objects whose woven methods hand their calls to something else for a while, on every thread and before any spy. */
public final class CallRedirects {
    /** Hears the calls inside the guard. */
    public interface Taker {
        /** Null lets the call go on as usual. */
        @Nullable
        WovenCall take(Object receiver, Signature method, @Nullable Object[] arguments);
    }

    private record Takeover(List<WovenClass> classes, Taker taker) {
        void count(int change) {
            classes.forEach(each -> each.addWatchers(change));
        }
    }

    private static final IdentityTable<Takeover> TAKEN = new IdentityTable<>(takeover -> takeover.count(-1));

    private CallRedirects() {}

    /** Weaves the object's class, or refuses. A taker replaces the one before. */
    public static void begin(Object object, Taker taker) {
        RefusedTargets.refuse(
                "take over the calls of this " + Types.nameOf(object.getClass()),
                RefusedTargets.obstacle(object.getClass()));
        List<WovenClass> classes = new ArrayList<>(WatchedObjects.prepare(object.getClass()));
        classes.addAll(WatchedObjects.prepareToString(object.getClass()));
        Takeover takeover = new Takeover(classes, taker);
        takeover.count(1);
        TAKEN.put(object, takeover);
    }

    public static void end(Object object) {
        TAKEN.remove(object);
    }

    static @Nullable Taker of(Object object) {
        Takeover takeover = TAKEN.get(object);
        return takeover == null ? null : takeover.taker;
    }
}
