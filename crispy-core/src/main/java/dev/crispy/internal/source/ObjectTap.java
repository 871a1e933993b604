package dev.crispy.internal.source;

import dev.crispy.internal.spy.Settings;
import dev.crispy.internal.spy.Taps;
import dev.crispy.internal.spy.Vantage;
import dev.crispy.internal.type.Names;
import java.lang.ref.WeakReference;
import java.util.Objects;

/** One object, spied on in place. */
final class ObjectTap extends WovenTap {
    private final WeakReference<Object> target;

    ObjectTap(Object target) {
        super(target.getClass());
        this.target = new WeakReference<>(target);
    }

    @Override
    protected String defaultName() {
        return Names.forInstanceOf(type().raw());
    }

    @Override
    protected void prepare(Settings settings) {
        super.prepare(settings);
        Watchlist.prepare(type().raw());
    }

    @Override
    void attach() {
        Object spied = Objects.requireNonNull(target.get());
        Watchlist.watch(spied, this, Vantage.ONLY);
        Taps.register(spied, this);
    }

    @Override
    protected void detach() {
        Object spied = target.get();
        if (spied != null) {
            Watchlist.remove(spied);
            Taps.unregister(spied);
        }
    }
}
