package dev.crispy.internal.source;

import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.weave.UnweavableMethods;
import java.lang.reflect.Modifier;
import org.jspecify.annotations.Nullable;

/** A spy that works by weaving the spied code. It is attached only while some world subscribes to it. */
abstract class WovenTarget extends SpyTarget {
    private final TypeView type;

    WovenTarget(Class<?> type) {
        this.type = TypeView.of(type);
    }

    /** Starts listening. Runs under the lock, after the weaving, and cannot fail. */
    abstract void attach();

    /** Undoes {@link #prepare}, because another thread attached its own target for the same object first. */
    void abandon() {}

    @Override
    public final TypeView type() {
        return type;
    }

    @Override
    public final @Nullable String obstacleToSpying(Signature method, Settings settings) {
        return Modifier.isAbstract(method.implementation().getModifiers())
                ? null
                : UnweavableMethods.obstacle(method.implementation());
    }
}
