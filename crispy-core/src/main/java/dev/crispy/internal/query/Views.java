package dev.crispy.internal.query;

import dev.crispy.api.Spy;
import dev.crispy.api.SpyOption;
import dev.crispy.internal.source.DoubleTap;
import dev.crispy.internal.source.InstancesTap;
import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.Tap;
import dev.crispy.internal.type.TypeView;
import dev.crispy.internal.world.World;

/** Hands out the public face of a tap, and makes the doubles, which have one from birth. */
public final class Views {
    private Views() {}

    @SuppressWarnings("unchecked")
    public static <T> Spy<T> of(Tap tap) {
        return (Spy<T>) tap.view(Views::make);
    }

    /** The spy of a tap that this test may use. */
    public static <T> Spy<T> usable(Tap tap) {
        tap.ledger();
        return of(tap);
    }

    public static Object newDouble(TypeView type, Settings.Unstubbed unstubbed, World owner, SpyOption... options) {
        return describe(type).bear(Settings.DEFAULT.with(unstubbed).apply(options), owner);
    }

    static DoubleTap describe(TypeView type) {
        return new DoubleTap(type, Views::make);
    }

    private static Spy<?> make(Tap tap) {
        return tap instanceof InstancesTap ? new InstanceSpyView<>(tap) : new SpyView<>(tap);
    }
}
