package dev.crispy.internal.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Spy;
import dev.crispy.internal.concurrent.Roster;
import dev.crispy.internal.log.Callers;
import dev.crispy.internal.stub.Reply;
import dev.crispy.internal.stub.StubRule;
import dev.crispy.internal.type.MethodTable;
import dev.crispy.internal.type.Signature;
import dev.crispy.internal.type.TypeView;
import dev.crispy.internal.value.ValueText;
import dev.crispy.internal.world.World;
import dev.crispy.internal.world.Worlds;
import java.lang.reflect.InvocationHandler;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A spy's attachment to its target, shared by all tests. Worlds <em>hold</em> it: it logs and stubs only in a world
 * that a hold covers, and there it keeps a {@link Ledger}. A subclass knows one kind of target.
 */
public abstract class SpyTarget {
    /** One world's claim on the target. */
    static final class Hold {
        final World owner;
        final Settings settings;

        Hold(World owner, Settings settings) {
            this.owner = owner;
            this.settings = settings;
        }
    }

    private static final Hold[] NO_HOLDS = {};
    private static final Ledger[] NO_LEDGERS = {};
    private static final StubRule[] NO_STUBS = {};
    private static final Observer[] NO_OBSERVERS = {};

    final Roster<Ledger> ledgers = new Roster<>(NO_LEDGERS);
    private final Roster<Hold> holds = new Roster<>(NO_HOLDS);
    private final Roster<StubRule> stubs = new Roster<>(NO_STUBS);
    private final Roster<Observer> observers = new Roster<>(NO_OBSERVERS);
    private volatile @Nullable World diversion;
    private volatile @Nullable Spy<?> view;

    /** The type whose methods a test may name. */
    public abstract TypeView type();

    public List<Signature> methods() {
        return MethodTable.of(type().raw()).instanceMethods();
    }

    /** The name in messages, unless the user gave one. */
    protected abstract String defaultName();

    /** Why calls to the method never reach this spy, with the way out; null if they do. */
    public abstract @Nullable String blindSpot(Signature method, Settings settings);

    /** Why the real method cannot be called; null if it can. */
    public @Nullable String lacksOriginal(Signature method) {
        return null;
    }

    /** A quicker stand-in than the core could make, which hands each call to the handler; null if there is none. */
    public @Nullable Object standIn(InvocationHandler handler) {
        return null;
    }

    /** What to add to a failed check that found no call. */
    public String hint(Settings settings) {
        return "";
    }

    /** Why calls have been missed since the spy was made; null if none have. */
    public @Nullable CrispyException failure() {
        return null;
    }

    /** The way out for a test that uses the spy while no hold covers it. */
    public String remedy() {
        return "it was made for another test, or for one that has ended. Make it in this test, in @BeforeAll or in a static field.";
    }

    /** The settings that {@code spyInto} starts from. */
    public Settings baseSettings() {
        return Settings.DEFAULT;
    }

    /** Gets the target ready for a hold with these settings, or refuses them. */
    protected void prepare(Settings settings) {
        if (settings.unstubbed() == Settings.Unstubbed.FAILS) {
            throw new CrispyException("Cannot use failOnUnstubbed() on " + defaultName()
                    + ": it is a real object, whose methods run. Use doubleOf, or onAnyMethod().raises(...).");
        }
    }

    /** Runs when the last hold has gone. */
    protected void detach() {}

    /** What answers a call that no stub matches; null for the real method. */
    protected @Nullable Reply unstubbed(Ledger ledger) {
        return ledger.settings().unstubbed() == Settings.Unstubbed.RUNS ? null : Reply.EMPTY;
    }

    protected Function<Stream<StackWalker.StackFrame>, StackWalker.@Nullable StackFrame> callerSearch(
            Signature method) {
        return Callers.ofCall(method);
    }

    public final String nameUnder(Settings settings) {
        return settings.name() == null ? defaultName() : ValueText.label(settings.name());
    }

    public final Roster<StubRule> stubs() {
        return stubs;
    }

    public final Roster<Observer> observers() {
        return observers;
    }

    /** The one public face of this target. */
    public final synchronized Spy<?> view(Function<SpyTarget, Spy<?>> maker) {
        Spy<?> made = view == null ? maker.apply(this) : view;
        view = made;
        return made;
    }

    /** Refuses settings that name what the target does not have, and gets the target ready. Changes no spy. */
    public final void accept(Settings settings) {
        MethodNames.check(this, settings);
        prepare(settings);
    }

    /** Makes the spy work, with an empty log, wherever the owner's things are in force. */
    public final void hold(World owner, Settings settings) {
        Hold hold = new Hold(owner, settings);
        synchronized (SpyTargets.LOCK) {
            Hold[] older = holds.all();
            holds.add(hold);
            for (Hold each : older) {
                if (each.owner == owner) {
                    release(each);
                }
            }
            for (Ledger ledger : ledgers.all()) {
                if (ledger.world() == owner) {
                    ledger.discard();
                }
            }
        }
        owner.onClose(() -> release(hold));
    }

    /** Books every call in that world, whichever thread makes it; null ends that. */
    public final void divertTo(@Nullable World world) {
        diversion = world;
    }

    public final boolean isDormant() {
        return holds.all().length == 0;
    }

    /** The ledger for this thread's use of the API; null if the spy does not work there. */
    public final @Nullable Ledger findLedger() {
        World world = certainWorld();
        return world != null ? ledgerIn(world) : Sharing.ledgerForApi(this);
    }

    /** As {@link #findLedger()}, and notes that the test has taken the spy up. */
    public final Ledger ledger() {
        Ledger ledger = findLedger();
        if (ledger == null) {
            throw new CrispyException("Cannot use the spy of " + defaultName() + ": " + remedy());
        }
        ledger.claim();
        return ledger;
    }

    /** The ledger for a call on this thread; null if the call is nobody's business. */
    final @Nullable Ledger ledgerForCall(Activation call, Vantage vantage) {
        World world = certainWorld();
        Ledger ledger = world != null ? ledgerIn(world) : Sharing.ledgerForCall(this, call, vantage);
        return ledger != null && vantage.counts(ledger.settings(), call) ? ledger : null;
    }

    final @Nullable Ledger ledgerIn(World world) {
        Ledger ledger = existingLedger(world);
        return ledger != null || holdCovering(world) == null ? ledger : openLedger(world);
    }

    private @Nullable World certainWorld() {
        World diverted = diversion;
        return diverted != null ? diverted : Worlds.certain();
    }

    private @Nullable Ledger existingLedger(World world) {
        for (Ledger ledger : ledgers.all()) {
            if (ledger.world() == world) {
                return ledger;
            }
        }
        return null;
    }

    private @Nullable Hold holdCovering(World world) {
        Hold[] all = holds.all();
        for (int i = all.length - 1; i >= 0; i--) {
            if (all[i].owner.covers(world)) {
                return all[i];
            }
        }
        return null;
    }

    private @Nullable Ledger openLedger(World world) {
        synchronized (SpyTargets.LOCK) {
            Ledger ledger = existingLedger(world);
            Hold hold = holdCovering(world);
            if (ledger == null && hold != null) {
                ledger = new Ledger(this, world, hold);
                ledgers.add(ledger);
                world.keep(ledger);
            }
            return ledger;
        }
    }

    private void release(Hold hold) {
        synchronized (SpyTargets.LOCK) {
            boolean wasHeld = !isDormant();
            holds.remove(hold);
            for (Ledger ledger : ledgers.all()) {
                if (ledger.hold == hold) {
                    ledger.discard();
                }
            }
            if (wasHeld && isDormant()) {
                detach();
            }
        }
    }
}
