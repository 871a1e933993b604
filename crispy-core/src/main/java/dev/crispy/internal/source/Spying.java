package dev.crispy.internal.source;

import dev.crispy.api.SpyOption;
import dev.crispy.internal.spy.Ledger;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.Tap;
import dev.crispy.internal.spy.Taps;
import dev.crispy.internal.type.Types;
import dev.crispy.internal.value.ValueText;
import dev.crispy.internal.world.Owners;
import dev.crispy.internal.world.World;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Puts spies on real targets. Whatever can be refused is refused before any spy changes. */
public final class Spying {
    private Spying() {}

    public static Tap into(Object target, SpyOption[] options) {
        return start(options, () -> Taps.of(target), () -> {
            if (target instanceof Class<?> type) {
                Untouchables.refuse(
                        "spy on the static methods of " + ValueText.nameOf(type), Untouchables.reasonForAll(type));
                return new StaticTap(type);
            }
            String reason = Untouchables.reason(target.getClass());
            if (reason != null) {
                Untouchables.refuse("spy on this " + Types.nameOf(target.getClass()), reason);
            }
            return new ObjectTap(target);
        });
    }

    public static Tap intoInstances(Class<?> type, SpyOption[] options) {
        Untouchables.refuse(
                "spy on the instances of " + ValueText.nameOf(type),
                type.isAnnotationPresent(FunctionalInterface.class)
                        ? "it is a @FunctionalInterface, and its lambdas are out of reach. Wrap each with spyAround, or name an implementing class."
                        : Untouchables.reasonForAll(type));
        return start(options, () -> InstancesTap.of(type), () -> new InstancesTap(type));
    }

    /** Spies afresh on a tap that exists whether or not it is held. */
    public static Tap again(Tap tap, Settings base, SpyOption[] options) {
        Ledger earlier = tap.isDormant() ? null : tap.findLedger();
        Settings settings = settingsFor(earlier, base, options);
        World owner = Owners.ofSpy();
        owner.limits();
        tap.accept(settings);
        tap.hold(owner, settings);
        clear(tap, earlier);
        return tap;
    }

    private static Tap start(SpyOption[] options, Supplier<@Nullable Tap> attached, Supplier<WovenTap> maker) {
        Tap found = attached.get();
        if (found != null && !(found instanceof WovenTap)) {
            return again(found, found.baseSettings(), options);
        }
        WovenTap prepared = found instanceof WovenTap woven ? woven : maker.get();
        Ledger earlier = found == null ? null : found.findLedger();
        Settings settings = settingsFor(earlier, Settings.DEFAULT, options);
        World owner = Owners.ofSpy();
        owner.limits();
        prepared.accept(settings);
        Tap tap;
        synchronized (Taps.LOCK) {
            tap = attached.get();
            if (tap == null) {
                prepared.attach();
                tap = prepared;
            } else if (tap != prepared) {
                prepared.abandon();
            }
            tap.hold(owner, settings);
        }
        clear(tap, earlier);
        return tap;
    }

    private static Settings settingsFor(@Nullable Ledger earlier, Settings base, SpyOption[] options) {
        Settings given = base.apply(options);
        return earlier != null && options.length == 0 ? earlier.settings() : given;
    }

    private static void clear(Tap tap, @Nullable Ledger earlier) {
        if (earlier != null) {
            earlier.discard();
            Ledger fresh = tap.ledger();
            fresh.stubs().forEach(fresh::drop);
        }
    }
}
