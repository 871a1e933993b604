package dev.crispy.internal.source;

import dev.crispy.api.SpyOption;
import dev.crispy.internal.base.value.ForeignMocks;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.spy.Recording;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.world.Ownership;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.Types;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts spies on real targets. Whatever can be refused is refused before any spy changes. */
public final class SpyInstaller {
    private SpyInstaller() {}

    public static SpyTarget into(Object object, SpyOption[] options) {
        return start(options, () -> SpyTargets.of(object), () -> {
            if (object instanceof Class<?> type) {
                RefusedTargets.refuse(
                        "spy on the static methods of " + ValueText.nameOf(type), RefusedTargets.obstacleForAll(type));
                return new StaticTarget(type);
            }
            String obstacle = ForeignMocks.isOfMockk(object)
                    ? ForeignMocks.MOCKK_OBSTACLE
                    : RefusedTargets.obstacle(object.getClass());
            if (obstacle != null) {
                RefusedTargets.refuse("spy on this " + Types.nameOf(object.getClass()), obstacle);
            }
            return new ObjectTarget(object);
        });
    }

    public static SpyTarget intoInstances(Class<?> type, SpyOption[] options) {
        RefusedTargets.refuse(
                "spy on the instances of " + ValueText.nameOf(type),
                type.isAnnotationPresent(FunctionalInterface.class)
                        ? "it is a @FunctionalInterface, and its lambdas are out of reach. Wrap each with spyAround, or name an implementing class."
                        : RefusedTargets.obstacleForAll(type));
        return start(options, () -> InstancesTarget.of(type), () -> new InstancesTarget(type));
    }

    /** Starts spying with an empty log on a target that needs no attaching, such as a double or a bean. */
    public static SpyTarget again(SpyTarget target, Settings base, SpyOption[] options) {
        Recording earlier = target.isDormant() ? null : target.findRecording();
        Settings settings = settingsFor(earlier, base, options);
        World owner = Ownership.ofSpy();
        owner.limits();
        target.accept(settings);
        target.subscribe(owner, settings);
        clear(target, earlier);
        return target;
    }

    private static SpyTarget start(
            SpyOption[] options, Supplier<@Nullable SpyTarget> attached, Supplier<WovenTarget> maker) {
        SpyTarget found = attached.get();
        if (found != null && !(found instanceof WovenTarget)) {
            return again(found, found.baseSettings(), options);
        }
        WovenTarget prepared = found instanceof WovenTarget woven ? woven : maker.get();
        Recording earlier = found == null ? null : found.findRecording();
        Settings settings = settingsFor(earlier, Settings.DEFAULT, options);
        World owner = Ownership.ofSpy();
        owner.limits();
        prepared.accept(settings);
        SpyTarget target;
        synchronized (SpyTargets.LOCK) {
            target = attached.get();
            if (target == null) {
                prepared.attach();
                target = prepared;
            } else if (target != prepared) {
                prepared.abandon();
            }
            target.subscribe(owner, settings);
        }
        clear(target, earlier);
        return target;
    }

    private static Settings settingsFor(@Nullable Recording earlier, Settings base, SpyOption[] options) {
        Settings given = base.apply(options);
        return earlier != null && options.length == 0 ? earlier.settings().without(Settings.Flag.FOR_RULES) : given;
    }

    private static void clear(SpyTarget target, @Nullable Recording earlier) {
        if (earlier != null) {
            earlier.discard();
            Recording fresh = target.recording();
            fresh.stubs().forEach(fresh::drop);
        }
    }
}
