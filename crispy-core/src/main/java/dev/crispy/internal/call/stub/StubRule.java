package dev.crispy.internal.call.stub;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.Signature;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** A selection of calls and the sequence of replies that they get. */
public final class StubRule {
    private static final AtomicLong CLOCK = new AtomicLong();

    private final long age;
    private final World owner;
    private final Selection selection;
    private final AtomicInteger next = new AtomicInteger();
    private volatile Reply[] replies = {};
    private volatile Signature[] unsuited = {};
    private List<Signature> suited;
    private volatile @Nullable Object link;
    private volatile @Nullable Runnable removal;
    private volatile boolean isDefault;
    private volatile boolean isOverruled;

    public StubRule(World owner, Selection selection, long age) {
        this.age = age;
        this.owner = owner;
        this.selection = selection;
        this.suited = selection.reachable();
    }

    /** The next value of a counter that orders stubs by creation. Among matching stubs, the highest wins. */
    public static long now() {
        return CLOCK.incrementAndGet();
    }

    public long age() {
        return age;
    }

    public World owner() {
        return owner;
    }

    public Selection selection() {
        return selection;
    }

    /** True if it has answered a call, or is a default that a newer stub has answered for. */
    public boolean wasUsed() {
        return next.get() > 0 || isOverruled;
    }

    /** Marks a strict stub of a test's set-up, which the test is free to replace. */
    public void markAsDefault() {
        isDefault = true;
    }

    public boolean isUnusedDefault() {
        return isDefault && !wasUsed();
    }

    public void noteOverruled() {
        isOverruled = true;
    }

    /** The object that this rule always returns, or null. A stubbed chain of calls continues on that object. */
    public @Nullable Object link() {
        return replies.length == 1 ? link : null;
    }

    public void linkTo(@Nullable Object value) {
        link = value;
    }

    /** Sets the action that uninstalls this rule, along with anything that was installed for it. */
    public void removedBy(Runnable action) {
        removal = action;
    }

    public void remove() {
        Runnable action = removal;
        if (action != null) {
            action.run();
        }
    }

    /**
     * Appends replies to the sequence. Overloads that cannot give them are no longer stubbed; if that leaves none, it
     * throws.
     */
    public void append(List<Replies.Offer> offers, String spy) {
        continueWith(offers, 0, spy);
    }

    /** As {@link #append}, in place of the last reply. */
    public void replaceLast(Replies.Offer offer, String spy) {
        continueWith(List.of(offer), 1, spy);
    }

    private synchronized void continueWith(List<Replies.Offer> offers, int replaced, String spy) {
        List<Signature> left = new ArrayList<>();
        List<Signature> refused = new ArrayList<>(Arrays.asList(unsuited));
        String obstacle = "a construction is only logged, and cannot be stubbed. Stub the methods of its instances.";
        for (Signature method : suited) {
            String against = method.isConstructor() ? obstacle : obstacleTo(offers, method);
            if (against == null) {
                left.add(method);
            } else {
                obstacle = against;
                refused.add(method);
            }
        }
        if (left.isEmpty()) {
            throw new CrispyException("Cannot stub " + selection.describe(spy) + ": " + obstacle);
        }
        Reply[] longer = Arrays.copyOf(replies, replies.length - replaced + offers.size());
        for (int i = 0; i < offers.size(); i++) {
            longer[replies.length - replaced + i] = offers.get(i).reply();
        }
        suited = left;
        unsuited = refused.toArray(new Signature[0]);
        replies = longer;
    }

    /** True if the rule applies to the call's method. The arguments are matched separately. */
    public boolean isFor(Call call) {
        Signature method = call.signature();
        if (method.isObjectMethod() && selection.name() == null) {
            return false;
        }
        for (Signature each : unsuited) {
            if (each.isSameMethod(method)) {
                return false;
            }
        }
        return selection.isAbout(call);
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

    private static @Nullable String obstacleTo(List<Replies.Offer> offers, Signature method) {
        for (Replies.Offer offer : offers) {
            String obstacle = offer.obstacle().apply(method);
            if (obstacle != null) {
                return obstacle;
            }
        }
        return null;
    }
}
