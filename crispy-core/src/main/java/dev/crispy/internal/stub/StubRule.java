package dev.crispy.internal.stub;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.match.Selection;
import dev.crispy.internal.type.Signature;
import dev.crispy.internal.world.World;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A selection of calls and the sequence of replies that they get. */
public final class StubRule {
    private final World owner;
    private final Selection selection;
    private final AtomicInteger next = new AtomicInteger();
    private volatile Reply[] replies = {};
    private volatile Signature[] unsuited = {};
    private List<Signature> suited;
    private volatile @Nullable Object link;
    private volatile @Nullable Runnable removal;

    public StubRule(World owner, Selection selection) {
        this.owner = owner;
        this.selection = selection;
        this.suited = selection.reachable();
    }

    public World owner() {
        return owner;
    }

    public Selection selection() {
        return selection;
    }

    public boolean wasUsed() {
        return next.get() > 0;
    }

    /** The object that this rule always returns, which a chain may continue on. */
    public @Nullable Object link() {
        return replies.length == 1 ? link : null;
    }

    public void linkTo(@Nullable Object value) {
        link = value;
    }

    /** Sets what takes this rule out of force, with whatever was made for it. */
    public void removedBy(Runnable action) {
        removal = action;
    }

    public void remove() {
        Runnable action = removal;
        if (action != null) {
            action.run();
        }
    }

    /** Adds to the sequence, and leaves out the overloads that cannot give these replies. Refused if none is left. */
    public synchronized void append(List<Replies.Offer> offers, String spy) {
        List<Signature> left = new ArrayList<>();
        String objection = "a construction is only logged, and cannot be stubbed. Stub the methods of its instances.";
        for (Signature method : suited) {
            String against = method.isConstructor()
                    ? objection
                    : offers.stream()
                            .map(offer -> offer.objection().apply(method))
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElse(null);
            if (against == null) {
                left.add(method);
            } else {
                objection = against;
            }
        }
        if (left.isEmpty()) {
            throw new CrispyException("Cannot stub " + selection.describe(spy) + ": " + objection);
        }
        suited = left;
        unsuited = selection.reachable().stream()
                .filter(method -> !left.contains(method))
                .toArray(Signature[]::new);
        replies = Stream.concat(Arrays.stream(replies), offers.stream().map(Replies.Offer::reply))
                .toArray(Reply[]::new);
    }

    /** Whether the rule answers such calls to the method as its selection matches. */
    public boolean isFor(Signature method) {
        if (method.isObjectMethod() && selection.name() == null) {
            return false;
        }
        for (Signature each : unsuited) {
            if (each.isSameMethod(method)) {
                return false;
            }
        }
        return selection.isAbout(method);
    }

    /** The reply for this call; the last one repeats. */
    public Reply take() {
        while (true) {
            Reply[] all = replies;
            int position = next.get();
            if (position >= all.length) {
                return all[all.length - 1];
            }
            if (next.compareAndSet(position, position + 1)) {
                return all[position];
            }
        }
    }

    /** The reply that the next call would get. */
    public Reply peek() {
        Reply[] all = replies;
        return all[Math.min(next.get(), all.length - 1)];
    }
}
