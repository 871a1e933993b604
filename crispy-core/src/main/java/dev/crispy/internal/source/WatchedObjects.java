package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.IdentityTable;
import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.weave.MemberKind;
import dev.crispy.internal.jvm.weave.UnweavableMethods;
import dev.crispy.internal.jvm.weave.WovenClass;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The objects and classes whose woven methods report their calls. */
public final class WatchedObjects {
    /** The spy of one object or class, and the classes that are woven for it. */
    record Watch(List<WovenClass> classes, SpyTarget target, CallFilter filter) {}

    private static final IdentityTable<Watch> WATCHES = new IdentityTable<>(watch -> count(watch, -1));

    private static final ClassValue<List<WovenClass>> WOVEN = new ClassValue<>() {
        @Override
        protected List<WovenClass> computeValue(Class<?> type) {
            return WovenCallDispatcher.weave(planFor(type));
        }
    };

    private WatchedObjects() {}

    /** Weaves whatever declares code that an instance of the class can run, or refuses. */
    public static List<WovenClass> prepare(Class<?> type) {
        return WOVEN.get(type);
    }

    /**
     * Weaves {@code Object.toString} if the class inherits it, so that a double or a mock of the class can print its
     * name.
     */
    static List<WovenClass> prepareToString(Class<?> type) {
        boolean isInherited = MethodTable.of(type).instanceMethods().stream()
                .anyMatch(method -> method.name().equals("toString")
                        && method.implementation().getDeclaringClass() == Object.class);
        return isInherited ? prepareToString() : List.of();
    }

    static List<WovenClass> prepareToString() {
        return WovenCallDispatcher.weave(Map.of(Object.class, Set.of(MemberKind.INSTANCE_METHODS)));
    }

    /** Weaves for many classes in one pause of the JVM. What fails is left to {@link #prepare} to report. */
    public static void prepareAll(Collection<Class<?>> types) {
        try {
            Map<Class<?>, Set<MemberKind>> plan = new LinkedHashMap<>();
            types.stream().filter(WatchedObjects::canWeave).forEach(type -> plan.putAll(planFor(type)));
            if (!plan.isEmpty()) {
                WovenCallDispatcher.weave(plan);
            }
        } catch (CrispyException reportedForItsOwnClass) {
            // Each is then woven alone.
        }
    }

    /** Whether {@link #prepare} may be tried. */
    public static boolean canWeave(Class<?> type) {
        return RefusedTargets.obstacle(type) == null;
    }

    public static void watch(Object object, SpyTarget target, CallFilter filter) {
        add(object, new Watch(prepare(object.getClass()), target, filter));
    }

    static void add(Object object, Watch watch) {
        count(watch, 1);
        WATCHES.put(object, watch);
    }

    public static void remove(Object object) {
        WATCHES.remove(object);
    }

    static @Nullable Watch of(Object object) {
        return WATCHES.get(object);
    }

    static Map<Class<?>, Set<MemberKind>> planFor(Class<?> type) {
        Map<Class<?>, Set<MemberKind>> plan = new LinkedHashMap<>();
        for (MethodTable.Body body : MethodTable.of(type).bodies()) {
            Executable code = body.code();
            if (code instanceof Method
                    && (code.getModifiers() & (Modifier.ABSTRACT | Modifier.STATIC)) == 0
                    && !plan.containsKey(code.getDeclaringClass())
                    && UnweavableMethods.obstacle(code) == null) {
                plan.put(code.getDeclaringClass(), Set.of(MemberKind.INSTANCE_METHODS));
            }
        }
        return plan;
    }

    private static void count(Watch watch, int change) {
        for (WovenClass woven : watch.classes) {
            woven.addWatchers(change);
        }
    }
}
