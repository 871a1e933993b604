package dev.crispy.internal.call.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.kotlin.KotlinFunction;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.log.CallLog;
import dev.crispy.internal.call.log.LoggedTransaction;
import dev.crispy.internal.call.log.SnapshotCall;
import dev.crispy.internal.call.log.StatementCall;
import dev.crispy.internal.call.log.StatementOrigin;
import dev.crispy.internal.call.log.WeakCall;
import dev.crispy.internal.call.stub.CallingConvention;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.call.stub.Reply;
import dev.crispy.internal.call.stub.StubRule;
import dev.crispy.internal.call.stub.StubbedCall;
import dev.crispy.internal.call.world.TransactionSource;
import dev.crispy.internal.jvm.type.Callers;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.mockito.MockitoInternals;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One call on its way through the spies. Every source of calls uses it in the same steps. Inside the
 * {@link ReentryGuard}, the source creates it, calls {@link #report} for each target that listens, and calls
 * {@link #begin}. Then it either calls {@link #answer}, or runs the real method and calls {@link #returned} or
 * {@link #threw}.
 */
public class InterceptedCall {
    /** The call's entry in a further log, when a spy of all instances listens too. */
    private record Entry(CallLog log, Call call, @Nullable Entry next) {}

    protected final ThreadState thread;
    private final @Nullable InterceptedCall outer;
    private final Signature signature;
    private final @Nullable Object receiver;
    private final @Nullable Object[] arguments;
    private final @Nullable KotlinCall kotlin;
    private final int callerLevel;
    private @Nullable CallLog log;
    private @Nullable Call logged;
    private @Nullable Entry further;
    private @Nullable StubbedCall stubbed;
    private @Nullable StubRule tried;
    private @Nullable ResultFollower follower;
    private @Nullable TransactionSource transactions;

    /** The bean whose advice has yet to run, if the call was intercepted in front of that; otherwise null. */
    public @Nullable SpyTarget outsideAdviceOf;

    private boolean hasStub;

    /**
     * Creates a call that has not been reported to any spy yet.
     *
     * @param level the guard's before the source entered it
     * @param entered the declaration that the arguments are for, which may be a bridge
     */
    @SuppressWarnings("this-escape") // The KotlinCall only keeps it.
    public InterceptedCall(
            ThreadState thread,
            int level,
            Signature signature,
            Executable entered,
            @Nullable Object receiver,
            @Nullable Object[] arguments) {
        KotlinFunction function = signature.kotlinFunction();
        this.kotlin = function == null ? null : new KotlinCall(this, signature, function, (Method) entered, arguments);
        this.thread = thread;
        this.outer = thread.innermostCall();
        this.signature = signature;
        this.receiver = receiver;
        this.arguments = kotlin == null ? arguments : kotlin.arguments;
        this.callerLevel = level;
    }

    /**
     * Creates, reports and begins a call, for a source that wraps the real method. Returns null if the call is to be
     * ignored.
     */
    public static @Nullable InterceptedCall of(
            SpyTarget target,
            CallFilter filter,
            Object receiver,
            Method method,
            @Nullable Object[] arguments,
            Function<Method, @Nullable Signature> signatures) {
        ThreadState thread = ThreadState.ofThisThread();
        int level = thread.guard.level;
        try {
            thread.guard.level = ReentryGuard.CRISPY;
            Signature signature = level == ReentryGuard.CRISPY ? null : signatures.apply(method);
            if (signature == null) {
                return null;
            }
            InterceptedCall call = new InterceptedCall(thread, level, signature, method, receiver, arguments);
            call.report(target, filter);
            call.begin();
            return call;
        } finally {
            thread.guard.level = level;
        }
    }

    public final Signature signature() {
        return signature;
    }

    public final @Nullable Object receiver() {
        return receiver;
    }

    /** The call on a spied target that this one was made inside of. */
    public final @Nullable InterceptedCall outer() {
        return outer;
    }

    /** Whether the call that this one was made inside of has the same receiver. */
    public final boolean isNested() {
        return outer != null && outer.receiver == receiver;
    }

    /** Logs the call with the target and looks for a stub. The first target that has one answers. */
    public final void report(SpyTarget target, CallFilter filter) {
        Recording recording = target.recordingForCall(this, filter);
        if (recording == null) {
            return;
        }
        boolean isLogged = !isCausedByCrispy()
                && isOfALoggedMethod(recording)
                && recording.settings().logs(signature, arguments);
        boolean isKept = isLogged && !recording.isStopped();
        Call call = newCall(recording, isLogged);
        call.belongTo(recording.log());
        transactions = recording.world().transactions();
        call.ranIn(currentTransaction());
        if (isKept && call instanceof StatementCall statement) {
            if (recording.log().statements().wantsOriginOf(statement.text())) {
                statement.cameFrom(StatementOrigin.ofThisThread());
            }
        } else if (isKept && recording.wantsCaller()) {
            StackTraceElement caller = knownCaller();
            if (caller == null) {
                StackWalker.StackFrame frame =
                        Callers.WALKER.walk(frames -> target.callerAmong(frames.iterator(), signature));
                caller = frame == null ? null : Callers.line(frame);
            }
            call.calledFrom(caller);
        }
        Reply reply = choose(recording, call, isLogged);
        if (reply != null) {
            stubbed = new StubbedCall(
                    call,
                    arguments,
                    reply,
                    recording.name(),
                    recording.target().type(),
                    recording.world(),
                    callerLevel);
            recording.world().noteAnswer();
        }
        call.mark(isNested() ? Call.NESTED : 0);
        call.arrived();
        if (isKept && logged == null) {
            log = recording.log();
            logged = call;
        } else if (isKept) {
            call.mark(Call.REPEATED);
            further = new Entry(recording.log(), call, further);
        }
        if (hasStub) {
            markStubbed();
        }
        if (isKept) {
            recording.log().add(call);
            if (ResultFollower.isWanted(signature.promise(), recording)) {
                follower = follower == null ? new ResultFollower(signature.promise()) : follower;
                follower.add(recording, call);
                ThreadState.Handover handover = thread.handover;
                if (handover != null && handover.target() == target) {
                    thread.handover = null;
                    follower.followInstead(handover.future());
                }
            }
        }
    }

    /** Makes this the thread's current call, so that the calls which it makes are nested under it. */
    public final void begin() {
        thread.current = this;
    }

    /** True if the source must call {@link #answer} instead of running the real method itself. */
    public final boolean isAnswered() {
        return stubbed != null
                || (follower != null && follower.replacesResult())
                || (signature.isSuspending() && logged != null && mayReplaceContinuation());
    }

    public final boolean isStubbed() {
        return stubbed != null;
    }

    /** Answers from the stub if there is one, and otherwise runs the original. Ends the call. */
    public final @Nullable Object answer(Original original) throws Throwable {
        Object result;
        try {
            result = kotlin != null
                    ? kotlin.answer(stubbed, original)
                    : stubbed == null
                            ? original.call(arguments)
                            : stubbed.answer(original, CallingConvention.JAVA, thread.guard);
        } catch (Throwable thrown) {
            // Restore this first, because reporting the exception may overflow the stack again.
            thread.current = outer;
            threw(thrown);
            throw thrown;
        }
        thread.current = outer;
        returned(result);
        return follower == null ? result : follower.watched(result);
    }

    /** For a source that runs the real method itself afterwards: lets a stub throw, which ends the call, or pass it on. */
    public final void raiseIfStubbed() throws Throwable {
        try {
            if (stubbed != null) {
                stubbed.answer(unused -> null, CallingConvention.JAVA, thread.guard);
            }
        } catch (Throwable thrown) {
            threw(thrown);
            throw thrown;
        }
    }

    public void returned(@Nullable Object result) {
        if (Kotlin.isSuspension(result) || result instanceof SuspendedMono) {
            thread.current = outer;
        } else {
            end(kotlin == null ? result : kotlin.asWritten(result), false);
        }
    }

    public void threw(Throwable thrown) {
        end(thrown, true);
    }

    /** The caller's line if the source knows it already, or null to find it by walking the stack. */
    protected @Nullable StackTraceElement knownCaller() {
        return null;
    }

    /**
     * True if a suspend function's continuation may be wrapped to observe its result. False if Mockito sees the
     * arguments too; the end of a call that suspends is then not logged.
     */
    protected boolean mayReplaceContinuation() {
        return true;
    }

    public final void markStubbed() {
        forEachEntry(Call::markStubbed);
    }

    public final boolean isLogged() {
        return logged != null;
    }

    /** Says that the method's own code runs in this thread's transaction, for a call that was logged outside its advice. */
    public final void enterOwnCode() {
        LoggedTransaction current = currentTransaction();
        forEachEntry(call -> call.ranIn(current));
    }

    /** Says that the method's own code will run on another thread, and so not in the caller's transaction. */
    public final void leaveThread() {
        forEachEntry(call -> call.ranIn(null));
    }

    /** This call's entry, or else that of the nearest call around it that has one. */
    public final @Nullable Call nearestLogged() {
        InterceptedCall each = this;
        while (each != null && each.logged == null) {
            each = each.outer;
        }
        return each == null ? null : each.logged;
    }

    /** Takes the call out of its logs again. */
    public final void retract() {
        if (log != null && logged != null) {
            log.retract(logged);
        }
        for (Entry each = further; each != null; each = each.next) {
            each.log.retract(each.call);
        }
    }

    /** Tells the logs which object a constructor is working on. */
    protected final void identify(Object instance) {
        forEachEntry(call -> call.constructed(instance));
    }

    private void forEachEntry(Consumer<Call> action) {
        if (logged != null) {
            action.accept(logged);
        }
        for (Entry each = further; each != null; each = each.next) {
            action.accept(each.call);
        }
    }

    private @Nullable LoggedTransaction currentTransaction() {
        return transactions == null ? null : transactions.current().get();
    }

    private Call newCall(Recording recording, boolean isLogged) {
        if (!isLogged) {
            return new Call(signature, receiver, arguments, null, 0);
        }
        Call parent = outer == null ? null : outer.nearestLogged();
        int sequence = logged == null ? recording.world().nextSequence() : logged.sequence();
        return newEntry(recording, parent, sequence);
    }

    boolean isOfALoggedMethod(Recording recording) {
        return recording.logs(signature);
    }

    Call newEntry(Recording recording, @Nullable Call parent, int sequence) {
        if (recording.log().isExpendable()) {
            return new WeakCall(signature, receiver, arguments, parent, sequence);
        }
        return recording.settings().has(Settings.Flag.SNAPSHOTS)
                        && !recording.log().hasOverflowed()
                ? new SnapshotCall(
                        signature,
                        receiver,
                        arguments,
                        parent,
                        sequence,
                        value -> SpyTargets.of(value) != null || MockitoInternals.isMock(value))
                : new Call(signature, receiver, arguments, parent, sequence);
    }

    private @Nullable Reply choose(Recording recording, Call call, boolean isLogged) {
        ThreadState.RunningLambda lambda = thread.lambda;
        if (lambda != null && lambda.target() == recording.target() && isCausedByCrispy()) {
            return lambda.reply();
        }
        try {
            if (isLogged) {
                recording.observe(call);
            }
            if (stubbed != null || signature.isConstructor()) {
                return null;
            }
            StubRule stub = stubFor(recording, call);
            if (stub == null) {
                if (isLogged) {
                    recording.noteMissedStubs(call);
                }
                return signature.isObjectMethod() ? null : recording.target().unstubbed(recording);
            }
            hasStub = true;
            if (isCausedByCrispy()) {
                return stub.peek();
            }
            stub.selection().capture(call);
            return stub.take();
        } catch (RuntimeException | AssertionError thrown) {
            CrispyException failure = recording
                    .world()
                    .remember(new CrispyException(
                            "Cannot match " + recording.name() + "." + call
                                    + " against a stub or an expectation: a where(...) condition or an argument's equals threw "
                                    + ValueText.of(thrown),
                            thrown));
            return signature.isConstructor()
                    ? null
                    : unused -> {
                        throw failure;
                    };
        }
    }

    private boolean isCausedByCrispy() {
        return callerLevel == ReentryGuard.USER_CODE;
    }

    /**
     * The newest stub that matches, or null. A stub is skipped for calls made by its own condition, which would
     * otherwise recurse for ever. An older default that matches too learns that it was overruled.
     */
    private @Nullable StubRule stubFor(Recording recording, Call call) {
        StubRule[] stubs = recording.target().stubs().all();
        StubRule newest = null;
        for (int i = stubs.length - 1; i >= 0; i--) {
            StubRule stub = stubs[i];
            if (newest == null) {
                newest = matches(stub, recording, call) ? stub : null;
            } else if (stub.isUnusedDefault() && !isCausedByCrispy() && matches(stub, recording, call)) {
                stub.noteOverruled();
            }
        }
        return newest;
    }

    private boolean matches(StubRule stub, Recording recording, Call call) {
        if (!stub.isFor(call) || !recording.sees(stub) || isBeingTried(stub)) {
            return false;
        }
        tried = stub;
        try {
            thread.current = this;
            return stub.selection().matches(call);
        } finally {
            thread.current = outer;
            tried = null;
        }
    }

    private boolean isBeingTried(StubRule stub) {
        for (InterceptedCall each = outer; each != null && isCausedByCrispy(); each = each.outer) {
            if (each.tried == stub) {
                return true;
            }
        }
        return false;
    }

    private void end(@Nullable Object outcome, boolean threw) {
        thread.current = outer;
        if (threw && ThreadState.UNREPORTED[0] instanceof InterceptedCall inner && inner.thread == thread) {
            ThreadState.UNREPORTED[0] = null;
        }
        finish(outcome, threw, thread.guard);
    }

    /** Records the call's end. A suspend function may end on another thread than it began on. */
    final void finish(@Nullable Object outcome, boolean threw) {
        finish(outcome, threw, ReentryGuard.ofThisThread());
    }

    private void finish(@Nullable Object outcome, boolean threw, ReentryGuard guard) {
        int level = guard.level;
        try {
            guard.level = ReentryGuard.CRISPY;
            if (follower != null) {
                follower.ended(outcome, threw);
            }
            ResultFollower following = threw ? null : follower;
            if (log != null && logged != null) {
                log.finish(logged, following == null ? outcome : following.entryFor(logged, outcome), threw);
            }
            for (Entry each = further; each != null; each = each.next) {
                each.log.finish(each.call, following == null ? outcome : following.entryFor(each.call, outcome), threw);
            }
        } finally {
            guard.level = level;
        }
    }
}
