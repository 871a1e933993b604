package dev.crispy.internal.call.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Spy;
import dev.crispy.internal.base.guard.CopyOnWriteArray;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.stub.Reply;
import dev.crispy.internal.call.stub.StubRule;
import dev.crispy.internal.call.world.TestTree;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Promise;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The spied object, class or bean, shared by all tests. Worlds subscribe to it. It logs and stubs only in a world that
 * a subscription covers, and keeps a {@link Recording} for each such world. Each subclass handles one kind of target.
 */
public abstract class SpyTarget {
    /** One world's request to spy on the target, with its settings. */
    static final class Subscription {
        final World owner;
        final Settings settings;

        Subscription(World owner, Settings settings) {
            this.owner = owner;
            this.settings = settings;
        }
    }

    private static final Subscription[] NO_SUBSCRIPTIONS = {};
    private static final Recording[] NO_RECORDINGS = {};
    private static final StubRule[] NO_STUBS = {};
    private static final CallObserver[] NO_OBSERVERS = {};

    final CopyOnWriteArray<Recording> recordings = new CopyOnWriteArray<>(NO_RECORDINGS);
    private final CopyOnWriteArray<Subscription> subscriptions = new CopyOnWriteArray<>(NO_SUBSCRIPTIONS);
    private final CopyOnWriteArray<StubRule> stubs = new CopyOnWriteArray<>(NO_STUBS);
    private final CopyOnWriteArray<CallObserver> observers = new CopyOnWriteArray<>(NO_OBSERVERS);
    private volatile @Nullable World diversion;
    private volatile @Nullable Spy<?> view;

    /** The type whose methods a test may name. */
    public abstract TypeView type();

    /** The most specific result type that is known for the method on this target. */
    public TypeView resultOf(Signature method) {
        return method.resultType(type());
    }

    /** The kind of future or publisher that the method returns on this target. */
    public final Promise promiseOf(Signature method) {
        Promise declared = method.promise();
        Class<?> resolved = declared == Promise.UNDECLARED ? resultOf(method).raw() : Object.class;
        return resolved == Object.class ? declared : Promise.of(resolved);
    }

    public List<Signature> methods() {
        return MethodTable.of(type().raw()).instanceMethods();
    }

    /** The name in messages, unless the user gave one. */
    protected abstract String defaultName();

    /** Why calls to the method never reach this spy, with the way out; null if they do. */
    public abstract @Nullable String obstacleToSpying(Signature method, Settings settings);

    /** Why the real method cannot be called; null if it can. */
    public @Nullable String obstacleToOriginal(Signature method) {
        return null;
    }

    /** Why the method may have run more often than the log says, in a way that a test probably cares about; null if not. */
    public @Nullable String doubtAboutCount(Signature method, Settings settings) {
        return null;
    }

    /** Whether advice, such as a cache or a transaction, applies when others call the method. */
    public boolean isAdvised(Signature method) {
        return false;
    }

    /** What to add to a failed check that found no call to these methods. */
    public String hint(List<Signature> methods, Settings settings) {
        return "";
    }

    /** Why calls have been missed since the spy was made; null if none have. */
    public @Nullable CrispyException failure() {
        return null;
    }

    /** The way out for a test that uses the spy while no subscription covers it. */
    public String remedy() {
        return "it was made for another test, or for one that has ended. Make it in this test, in @BeforeAll or in a static field.";
    }

    /** True for a spy of statements, such as SQL. A stub can only make one throw. */
    public boolean isOfStatements() {
        return false;
    }

    /** Why calls to any method may be missing from the log, so that it proves only those that it has; null if none can be. */
    public @Nullable String obstacleToCounting() {
        return null;
    }

    /** The settings that {@code spyInto} starts from. */
    public Settings baseSettings() {
        return Settings.DEFAULT;
    }

    /** Gets the target ready for a subscription with these settings, or refuses them. */
    protected void prepare(Settings settings) {
        if (settings.unstubbed() == Settings.Unstubbed.FAILS) {
            throw new CrispyException("Cannot use failOnUnstubbed() on " + defaultName()
                    + ": it is a real object, whose methods run. Use doubleOf, or onAnyMethod().raises(...).");
        }
    }

    /**
     * True if a call belongs to the test that has this spy, even when it arrives on the thread of another test. False
     * for targets that all tests share, such as beans and static methods.
     */
    protected boolean followsItsMaker() {
        return false;
    }

    /**
     * True for a Mockito mock. It must return the very objects that it was stubbed with, so
     * {@code crispy.follow-results} does not wrap them.
     */
    protected boolean belongsToMockito() {
        return false;
    }

    /** Runs when the last subscription has gone. */
    protected void detach() {}

    /** What answers a call that no stub matches; null for the real method. */
    protected @Nullable Reply unstubbed(Recording recording) {
        return recording.settings().unstubbed() == Settings.Unstubbed.RUNS ? null : Reply.EMPTY;
    }

    protected StackWalker.@Nullable StackFrame callerAmong(Iterator<StackWalker.StackFrame> frames, Signature method) {
        return Callers.ofCall(method, frames);
    }

    /**
     * Why calls to the method could be missing from the log, so that an empty log proves nothing; null if none can be.
     */
    public @Nullable String obstacleToProvingAbsence(Signature method, Settings settings) {
        return null;
    }

    public final String nameUnder(Settings settings) {
        return settings.name() == null ? defaultName() : ValueText.label(settings.name());
    }

    public final CopyOnWriteArray<StubRule> stubs() {
        return stubs;
    }

    public final void addStub(StubRule stub) {
        stubs.add(stub, other -> other.age() > stub.age());
    }

    public final CopyOnWriteArray<CallObserver> observers() {
        return observers;
    }

    /** The {@link Spy} that users get for this target, created on first use. */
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

    /** Starts spying with an empty log, in the owner and in all worlds that it covers. */
    public final void subscribe(World owner, Settings settings) {
        Subscription subscription = new Subscription(owner, settings);
        synchronized (SpyTargets.LOCK) {
            Subscription[] older = subscriptions.all();
            subscriptions.add(subscription);
            for (Subscription each : older) {
                if (each.owner == owner) {
                    release(each);
                }
            }
            for (Recording recording : recordings.all()) {
                if (recording.world() == owner) {
                    recording.discard();
                }
            }
        }
        owner.onClose(() -> release(subscription));
        if (!belongsToMockito()) {
            owner.noteSpy();
        }
    }

    /** Changes the owner's settings, and keeps what has been logged so far. */
    public final void resubscribe(World owner, Settings settings) {
        synchronized (SpyTargets.LOCK) {
            Recording earlier = existingRecording(owner);
            subscribe(owner, settings);
            Subscription subscription = subscriptionCovering(owner);
            if (earlier != null && subscription != null) {
                add(new Recording(this, owner, subscription, earlier.log()));
            }
        }
    }

    private Recording add(Recording recording) {
        recordings.add(recording);
        recording.world().keep(recording);
        return recording;
    }

    /** Logs every call in the given world, whichever thread makes it. Null restores the normal behaviour. */
    public final void divertTo(@Nullable World world) {
        diversion = world;
    }

    public final boolean isDormant() {
        return subscriptions.all().length == 0;
    }

    protected final boolean worksIn(World world) {
        return subscriptionCovering(world) != null;
    }

    /** The recording for this thread's use of the API; null if the spy does not work there. */
    public final @Nullable Recording findRecording() {
        World diverted = diversion;
        World world = diverted != null ? diverted : TestTree.forApi();
        Recording recording = world == null ? null : recordingIn(world);
        return recording != null || isDormant() || (world != null && world.isTest())
                ? recording
                : CallAttribution.recordingForApi(this, world == null);
    }

    /**
     * As {@link #findRecording()}, but throws if there is none. It also notes that this test uses the spy, which
     * decides whose call it is in a parallel run.
     */
    public final Recording recording() {
        Recording recording = claimedRecording();
        recording.log().hold();
        return recording;
    }

    /** As {@link #recording()}, but an expendable log stays so. */
    protected final Recording claimedRecording() {
        Recording recording = findRecording();
        if (recording == null) {
            throw new CrispyException("Cannot use the spy of " + defaultName() + ": " + remedy());
        }
        recording.claim();
        return recording;
    }

    /** The recording that a call on this thread belongs to; null if no test wants it. */
    final @Nullable Recording recordingForCall(InterceptedCall call, CallFilter filter) {
        World diverted = diversion;
        World world = diverted != null ? diverted : TestTree.forCalls();
        Recording recording = world == null ? null : recordingIn(world);
        if (world == null || (recording == null && followsItsMaker())) {
            recording = CallAttribution.recordingForCall(this, call, filter);
        }
        return recording != null && filter.counts(recording.settings(), call) ? recording : null;
    }

    /** As {@link #recordingForCall}, for a subscription to the result of an earlier call. */
    final @Nullable Recording recordingForOutcome() {
        World world = diversion != null ? diversion : TestTree.forCalls();
        return world == null ? CallAttribution.holderOf(this) : recordingIn(world);
    }

    final @Nullable Recording recordingIn(World world) {
        Recording recording = existingRecording(world);
        return recording != null || subscriptionCovering(world) == null ? recording : openRecording(world);
    }

    private @Nullable Recording existingRecording(World world) {
        for (Recording recording : recordings.all()) {
            if (recording.world() == world) {
                return recording;
            }
        }
        return null;
    }

    private @Nullable Subscription subscriptionCovering(World world) {
        Subscription[] all = subscriptions.all();
        for (int i = all.length - 1; i >= 0; i--) {
            if (all[i].owner.covers(world)) {
                return all[i];
            }
        }
        return null;
    }

    private @Nullable Recording openRecording(World world) {
        synchronized (SpyTargets.LOCK) {
            Recording recording = existingRecording(world);
            Subscription subscription = subscriptionCovering(world);
            if (recording == null && subscription != null) {
                Settings settings = subscription.settings;
                CallLog log = new CallLog(
                        nameUnder(settings), world.limits().maxMessages(), settings.has(Settings.Flag.BACKGROUND));
                if (settings.has(Settings.Flag.UNASKED)) {
                    log.makeExpendable();
                }
                recording = add(new Recording(this, world, subscription, log));
            }
            return recording;
        }
    }

    private void release(Subscription subscription) {
        synchronized (SpyTargets.LOCK) {
            boolean wasHeld = !isDormant();
            subscriptions.remove(subscription);
            for (Recording recording : recordings.all()) {
                if (recording.subscription == subscription) {
                    recording.discard();
                }
            }
            if (wasHeld && isDormant()) {
                detach();
            }
        }
    }
}
