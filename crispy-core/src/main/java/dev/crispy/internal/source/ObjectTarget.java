package dev.crispy.internal.source;

import dev.crispy.internal.call.spy.CallFilter;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTargets;
import dev.crispy.internal.jvm.type.Names;
import java.lang.ref.WeakReference;
import java.util.Objects;

/** One object, spied on in place. */
final class ObjectTarget extends WovenTarget {
    private final WeakReference<Object> object;

    ObjectTarget(Object object) {
        super(object.getClass());
        this.object = new WeakReference<>(object);
    }

    @Override
    protected String defaultName() {
        return Names.forInstanceOf(type().raw());
    }

    @Override
    protected boolean followsItsMaker() {
        return true;
    }

    @Override
    protected void prepare(Settings settings) {
        super.prepare(settings);
        WatchedObjects.prepare(type().raw());
    }

    @Override
    void attach() {
        Object spied = Objects.requireNonNull(object.get());
        WatchedObjects.watch(spied, this, CallFilter.ALL);
        SpyTargets.register(spied, this);
    }

    @Override
    protected void detach() {
        Object spied = object.get();
        if (spied != null) {
            WatchedObjects.remove(spied);
            SpyTargets.unregister(spied);
        }
    }
}
