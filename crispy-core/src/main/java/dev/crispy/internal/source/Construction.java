package dev.crispy.internal.source;

import dev.crispy.internal.spy.Activation;
import dev.crispy.internal.spy.Strand;
import dev.crispy.internal.spy.Vantage;
import dev.crispy.internal.type.MethodTable;
import dev.crispy.internal.type.Signature;
import dev.crispy.internal.value.Silence;
import dev.crispy.internal.weave.Site;
import dev.crispy.internal.weave.WovenCall;
import org.jspecify.annotations.Nullable;

/** A call to a woven constructor. Nothing nests in it, since a constructor that throws never reports its end. */
final class Construction extends Activation implements WovenCall {
    private @Nullable Object instance;

    private Construction(Strand strand, Silence.Level level, Signature constructor, @Nullable Object[] arguments) {
        super(strand, level, constructor, null, arguments);
    }

    static @Nullable WovenCall enter(Strand strand, Silence.Level level, Site site, @Nullable Object[] arguments) {
        boolean isChained = site.owner().internalName().equals(strand.chainedConstructor);
        Class<?> type = site.owner().type();
        MethodTable.Body body = site.bodyIn(type);
        if (body == null) {
            return null;
        }
        Construction call = new Construction(strand, level, body.signature(), arguments);
        if (isChained) {
            strand.chainedConstructor = null;
            return call;
        }
        for (InstancesTarget target : InstancesTarget.active()) {
            if (target.type().raw().isAssignableFrom(type)) {
                target.complete(type);
                call.report(target, Vantage.ONLY);
            }
        }
        return call;
    }

    @Override
    public void constructing(@Nullable String nextConstructor, @Nullable Object made) {
        strand.chainedConstructor = nextConstructor;
        if (made != null) {
            instance = made;
            identify(made);
        }
    }

    @Override
    public void returned(@Nullable Object nothing) {
        super.returned(instance);
    }
}
