package dev.crispy.internal.call.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.CopyOnWriteArray;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.stub.StubRule;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.call.world.WorldResource;
import dev.crispy.internal.jvm.type.Signature;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The state of one spy in one world, which is usually one test: its log, whether it is stopped, and which stubs apply.
 */
public final class Recording implements WorldResource {
    private static final int CALLS_WITH_CALLERS = 100;

    final SpyTarget.Subscription subscription;
    private final SpyTarget target;
    private final World world;
    private final Settings settings;
    private final CallLog log;

    private final boolean followsResults;
    private final @Nullable Map<Signature, Boolean> isLogged;
    private final CopyOnWriteArray<StubRule> suspended = new CopyOnWriteArray<>(new StubRule[0]);
    private volatile @Nullable Map<Object, Object> memory;
    private volatile @Nullable String missed;
    private volatile boolean isStopped;
    private volatile boolean isClaimed;

    Recording(SpyTarget target, World world, SpyTarget.Subscription subscription, CallLog log) {
        this.target = target;
        this.world = world;
        this.subscription = subscription;
        this.settings = subscription.settings;
        this.log = log;

        this.followsResults = settings.has(Settings.Flag.FOLLOW_RESULTS)
                || (world.limits().followsResults() && !target.belongsToMockito());
        this.isLogged = settings.isSelective() ? new ConcurrentHashMap<>() : null;
        this.isClaimed = subscription.owner == world;
    }

    public SpyTarget target() {
        return target;
    }

    public World world() {
        return world;
    }

    public Settings settings() {
        return settings;
    }

    public String name() {
        return log.name();
    }

    /**
     * The name with the number that it has in the trace, if other spies of this test have the same name. The JVM's world keeps
     * the spies of all earlier tests, so a number would say nothing there.
     */
    public String distinctName() {
        return world == World.JVM
                ? name()
                : CallLog.distinctNames(world.logs(), each -> each.size() > 0).getOrDefault(log, name());
    }

    public boolean isOnlyForRules() {
        return settings.has(Settings.Flag.FOR_RULES);
    }

    public boolean isStrict() {
        return world.limits().isStrict();
    }

    public boolean followsResults() {
        return followsResults;
    }

    /** The settings for a double that this spy's calls lead to, as in a chain. */
    public Settings passedOn(Settings own) {
        return settings.has(Settings.Flag.FOLLOW_RESULTS) ? own.with(Settings.Flag.FOLLOW_RESULTS) : own;
    }

    public boolean isStopped() {
        return isStopped;
    }

    public void stop() {
        isStopped = true;
    }

    public void restart() {
        isStopped = false;
    }

    public boolean logs(Signature method) {
        if (isLogged == null) {
            return !method.isObjectMethod();
        }
        Boolean known = isLogged.get(method);
        return known != null ? known : isLogged.computeIfAbsent(method, settings::logs);
    }

    /** The log from that position on; refused if calls are missing from it. */
    public List<Call> calls(int start) {
        requireComplete();
        return log.from(start);
    }

    /** What a check on the selection looks at: the calls from that position on, or all outcomes. */
    public List<Call> entriesFor(Selection selection, int start) {
        List<Call> calls = calls(start);
        return selection.isOfOutcomes() ? log.outcomes() : calls;
    }

    /** True if the call was made on {@code this}, and so did not get the advice that its method has. */
    public boolean skippedAdvice(Call call) {
        return settings.has(Settings.Flag.SELF_CALLS)
                && call.caller().isPresent()
                && target.isAdvised(call.signature())
                && SelfCalls.isOnThis(call);
    }

    public String hint(Selection selection) {
        return target.hint(selection.reachable(), settings);
    }

    /** Refuses if a call was not seen, or could not be given to any one test. */
    @Override
    public void requireComplete() {
        CrispyException failure = target.failure();
        if (failure != null) {
            throw new CrispyException(String.valueOf(failure.getMessage()), failure.getCause());
        }
        if (missed != null) {
            throw new CrispyException(
                    "Cannot answer for " + name() + ": " + missed + " while several tests were running with this spy,"
                            + " so Crispy cannot tell whose call it was. Keep these tests apart with @ResourceLock.");
        }
    }

    /** Why calls are missing from the log, in words that are the same for each test; null if none are. */
    public @Nullable String gap() {
        if (missed != null) {
            return name() + " was called on a thread of no test, while several tests were running.";
        }
        return log.gap() == null ? null : name() + " " + log.gap() + ".";
    }

    /** A map that the target may use as it likes. It is discarded with this log. */
    public synchronized Map<Object, Object> memory() {
        Map<Object, Object> made = memory == null ? new ConcurrentHashMap<>() : memory;
        memory = made;
        return made;
    }

    /** The stubs in force, newest first. */
    public List<StubRule> stubs() {
        List<StubRule> visible = new ArrayList<>();
        for (StubRule stub : target.stubs().all()) {
            if (sees(stub)) {
                visible.add(stub);
            }
        }
        Collections.reverse(visible);
        return visible;
    }

    /** Removes a stub that this world owns. A stub that other tests still need is only hidden from this one. */
    public void drop(StubRule stub) {
        if (stub.owner() == world) {
            stub.remove();
        } else {
            suspended.add(stub);
        }
    }

    @Override
    public CallLog log() {
        return log;
    }

    @Override
    public void undo() {
        target.recordings.remove(this);
    }

    /** Throws the log away; the next use starts a new one. */
    public void discard() {
        undo();
        world.forget(this);
    }

    /** True if the spy was made in this world, and not in a longer-lived one such as that of the class. */
    public boolean isOwn() {
        return subscription.owner == world;
    }

    void claim() {
        isClaimed = true;
    }

    boolean isClaimed() {
        return isClaimed;
    }

    boolean mindsMissing(Signature method) {
        return logs(method)
                || stubs().stream().anyMatch(stub -> stub.selection().isAbout(method));
    }

    void missed(Signature method) {
        missed = method + " was called on thread "
                + ValueText.of(Thread.currentThread().getName());
        log.wake();
    }

    boolean wantsCaller() {
        return log.hasFewerThan(CALLS_WITH_CALLERS)
                || (settings.has(Settings.Flag.ALL_CALLERS) && !log.hasOverflowed());
    }

    void observe(Call call) {
        for (CallObserver observer : target.observers().all()) {
            if (observer.owner().covers(world)) {
                observer.observe(call);
            }
        }
    }

    void noteMissedStubs(Call call) {
        List<Selection> missed = null;
        for (StubRule stub : target.stubs().all()) {
            if (call.isNamed(stub.selection().name()) && sees(stub) && log.wantsMissedStubs()) {
                missed = missed == null ? new ArrayList<>() : missed;
                missed.add(0, stub.selection());
            }
        }
        if (missed != null) {
            log.noteMissedStubs(call, missed);
        }
    }

    boolean sees(StubRule stub) {
        for (StubRule each : suspended.all()) {
            if (each == stub) {
                return false;
            }
        }
        return stub.owner().covers(world);
    }
}
