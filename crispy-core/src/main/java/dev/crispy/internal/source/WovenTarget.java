package dev.crispy.internal.source;

import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.weave.UnweavableMethods;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** A target whose target's own code is woven. It is attached only while a world holds it. */
abstract class WovenTarget extends SpyTarget {
    private final TypeView type;

    WovenTarget(Class<?> type) {
        this.type = TypeView.of(type);
    }

    /** Starts listening. Runs under the lock, after the weaving, and cannot fail. */
    abstract void attach();

    /** Takes back the preparation, because another thread attached its own target first. */
    void abandon() {}

    @Override
    public final TypeView type() {
        return type;
    }

    @Override
    public final @Nullable String blindSpot(Signature method, Settings settings) {
        return Modifier.isAbstract(method.implementation().getModifiers())
                ? null
                : UnweavableMethods.reason(method.implementation());
    }
}
