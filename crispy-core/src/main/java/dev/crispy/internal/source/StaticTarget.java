package dev.crispy.internal.source;

import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.KotlinObstacles;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.jvm.weave.MemberKind;
import dev.crispy.internal.jvm.weave.WovenClass;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The static methods that one class declares. */
public final class StaticTarget extends WovenTarget {
    private List<WovenClass> woven = List.of();

    StaticTarget(Class<?> type) {
        super(type);
    }

    @Override
    public List<Signature> methods() {
        return MethodTable.of(type().raw()).staticMethods();
    }

    @Override
    protected String defaultName() {
        return Types.nameOf(type().raw());
    }

    @Override
    protected void prepare(Settings settings) {
        super.prepare(settings);
        // A stub must never reach the static initializer, whose work would outlast the test.
        Types.initialize(type().raw());
        woven = WovenCallDispatcher.weave(Map.of(type().raw(), Set.of(MemberKind.STATIC_METHODS)));
    }

    @Override
    public @Nullable String obstacleToProvingAbsence(Signature method, Settings settings) {
        return KotlinObstacles.of(method);
    }

    /**
     * Intercepts the static methods that the class inherits, so that a lambda which names one can be refused. The
     * returned action stops that.
     */
    public Runnable watchInherited() {
        Map<Class<?>, Set<MemberKind>> plan = new LinkedHashMap<>();
        for (Class<?> above = type().raw().getSuperclass();
                above != null && !ClassOrigins.isJdk(above);
                above = above.getSuperclass()) {
            if (!MethodTable.of(above).staticMethods().isEmpty()) {
                plan.put(above, Set.of(MemberKind.STATIC_METHODS));
            }
        }
        List<WovenClass> classes = WovenCallDispatcher.weave(plan);
        classes.forEach(each -> each.addWatchers(1));
        return () -> classes.forEach(each -> each.addWatchers(-1));
    }

    @Override
    void attach() {
        WatchedObjects.add(type().raw(), new WatchedObjects.Watch(woven, this, CallFilter.ALL));
        SpyTargets.register(type().raw(), this);
    }

    @Override
    protected void detach() {
        WatchedObjects.remove(type().raw());
        SpyTargets.unregister(type().raw());
    }
}
