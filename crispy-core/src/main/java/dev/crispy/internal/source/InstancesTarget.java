package dev.crispy.internal.source;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.CopyOnWriteArray;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.jvm.agent.Retransformer;
import dev.crispy.internal.jvm.type.Blocks;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import dev.crispy.internal.jvm.weave.MemberKind;
import dev.crispy.internal.jvm.weave.SubtypeTracker;
import dev.crispy.internal.jvm.weave.Weaver;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** All instances of a type, and their construction. */
public final class InstancesTarget extends WovenTarget {
    private static final CopyOnWriteArray<InstancesTarget> ACTIVE = new CopyOnWriteArray<>(new InstancesTarget[0]);

    private final Class<?> base;
    private final List<Signature> methods = new ArrayList<>();
    private final Set<Class<?>> complete = ConcurrentHashMap.newKeySet();
    private volatile @Nullable SubtypeTracker subtypes;

    /** Once this is set, other threads know the target, and its tracker may change only under the lock of the spies. */
    private volatile boolean isShared;

    InstancesTarget(Class<?> type) {
        super(type);
        this.base = type;
        methods.addAll(MethodTable.of(type).instanceMethods());
        methods.addAll(MethodTable.of(type).constructors());
        if (type.isInterface()) {
            methods.addAll(MethodTable.of(AnyConstruction.class).constructors());
        }
    }

    public static @Nullable InstancesTarget of(Class<?> type) {
        return Arrays.stream(active())
                .filter(target -> target.base == type)
                .findFirst()
                .orElse(null);
    }

    static InstancesTarget[] active() {
        return ACTIVE.all();
    }

    boolean covers(@Nullable Object self) {
        return base.isInstance(self);
    }

    /**
     * True if this spy should see the instance's calls. Doubles, stand-ins and the mocks of Crispy's maker are left
     * out.
     */
    boolean admits(Object instance) {
        complete(instance.getClass());
        SpyTarget own = SpyTargets.of(instance);
        return !DoubleFactory.isDouble(instance) && !(own instanceof MockTarget || own instanceof DoubleTarget);
    }

    /**
     * Weaves the rest of a subtype that was loaded after the spy began. It may inherit methods from a class outside the
     * spied hierarchy, which was not woven with it.
     */
    void complete(Class<?> subtype) {
        SubtypeTracker following = subtypes;
        if (following != null
                && SubtypeTracker.isEligible(subtype.getName())
                && !subtype.isHidden()
                && complete.add(subtype)) {
            try {
                WatchedObjects.prepare(subtype);
            } catch (CrispyException failure) {
                following.failed(failure);
            }
        }
    }

    @Override
    public List<Signature> methods() {
        return methods;
    }

    @Override
    protected String defaultName() {
        return "any " + Types.nameOf(base);
    }

    @Override
    public String hint(List<Signature> methods, Settings settings) {
        return Blocks.functionOf(base) == null
                ? ""
                : "Lambdas that implement " + Types.nameOf(base) + " are not seen. Wrap them with spyAround.";
    }

    @Override
    public @Nullable CrispyException failure() {
        SubtypeTracker following = subtypes;
        return following == null ? null : following.failure();
    }

    @Override
    protected void prepare(Settings settings) {
        super.prepare(settings);
        if (!isShared) {
            trackSubtypes();
        }
    }

    @Override
    void attach() {
        if (subtypes == null) {
            trackSubtypes();
        }
        isShared = true;
        ACTIVE.add(this);
    }

    @Override
    protected void detach() {
        ACTIVE.remove(this);
        abandon();
    }

    @Override
    void abandon() {
        SubtypeTracker following = subtypes;
        if (following != null) {
            following.stop();
            subtypes = null;
        }
    }

    private void trackSubtypes() {
        WovenCallDispatcher.install();
        // Start tracking before listing the loaded classes, so that none can load unseen in between.
        SubtypeTracker following = SubtypeTracker.of(base);
        try {
            Weaver.weave(plan(following));
            subtypes = following;
        } catch (CrispyException refusal) {
            following.stop();
            throw refusal;
        }
    }

    private Map<Class<?>, Set<MemberKind>> plan(SubtypeTracker following) {
        Map<Class<?>, Set<MemberKind>> plan = new LinkedHashMap<>(WatchedObjects.planFor(base));
        for (Class<?> type : Retransformer.loadedClasses()) {
            if (base.isAssignableFrom(type)
                    && SubtypeTracker.isEligible(type.getName())
                    && !Callers.isCrispy(type.getName())) {
                RefusedTargets.refuse(
                        "spy on the instances of " + Types.nameOf(base) + ", which " + type.getName() + " is one of",
                        RefusedTargets.obstacleForAll(type));
                following.include(type);
                WatchedObjects.planFor(type).forEach(plan::putIfAbsent);
                if (!type.isInterface()) {
                    plan.put(type, SubtypeTracker.WEAVINGS);
                }
            }
        }
        return plan;
    }

    /** Stands for the constructors of an interface's implementers, which take any arguments. */
    private static final class AnyConstruction {
        @SuppressWarnings({"unused", "UnusedVariable", "UnusedMethod"})
        AnyConstruction(Object... arguments) {}
    }
}
