package dev.crispy.internal.query;

import dev.crispy.api.Spy;
import dev.crispy.api.SpyOption;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.mockito.MockitoInternals;
import dev.crispy.internal.query.bind.PendingMatchers;
import dev.crispy.internal.source.DoubleTarget;
import dev.crispy.internal.source.InstancesTarget;
import java.util.Optional;

/** Creates the {@link Spy} that users get for a target, and creates doubles, which need one from the start. */
public final class SpyViews {
    private SpyViews() {}

    @SuppressWarnings("unchecked")
    public static <T> Spy<T> of(SpyTarget target) {
        PendingMatchers.watch();
        Optional.ofNullable(TestTree.forApi()).ifPresent(World::noteSpy);
        return (Spy<T>) target.view(SpyViews::make);
    }

    /** The spy of a target that this test may use. */
    public static <T> Spy<T> usable(SpyTarget target) {
        target.recording();
        return of(target);
    }

    public static Object newDouble(TypeView type, Settings.Unstubbed unstubbed, World owner, SpyOption... options) {
        PendingMatchers.watch();
        return describe(type).create(Settings.DEFAULT.with(unstubbed).apply(options), owner);
    }

    public static boolean isDoubleOrMock(Object value) {
        return SpyTargets.of(value) instanceof DoubleTarget || MockitoInternals.isMock(value);
    }

    public static DoubleTarget describe(TypeView type) {
        return new DoubleTarget(type, SpyViews::make);
    }

    private static Spy<?> make(SpyTarget target) {
        return target instanceof InstancesTarget ? new InstanceSpyView<>(target) : new SpyView<>(target);
    }
}
