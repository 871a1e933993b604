package dev.crispy.internal.call.log;

import dev.crispy.api.CrispyException;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.api.Transaction;
import dev.crispy.internal.argument.snapshot.Snapshot;
import dev.crispy.internal.base.equality.ArgumentView;
import dev.crispy.internal.base.equality.Equality;
import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.base.value.Warnings;
import dev.crispy.internal.jvm.type.Blocks;
import dev.crispy.internal.jvm.type.Signature;
import java.lang.invoke.VarHandle;
import java.lang.reflect.Executable;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One logged call. A log may hold millions, so think twice before adding a field. */
public class Call implements ReceivedMessage, WrittenArguments.Received {
    /** Marks the entry of a call that another spy has logged already. */
    public static final int REPEATED = 1;

    /** Marks an entry that was no real call, but the argument of Mockito's {@code when(...)}. */
    public static final int RETRACTED = 2;

    /** Marks a call that some check has matched, so that {@code verifyNoOtherCalls} accepts it. */
    public static final int COVERED = 4;

    /** Marks a call that was made inside another to the same receiver. */
    public static final int NESTED = 8;

    private static final int STUBBED = 16;
    private static final int ARRIVED = 32;

    private static final byte RETURNED = 1;
    private static final byte THREW = 2;

    private final Signature signature;
    private final @Nullable Object[] arguments;
    private final Thread thread = Thread.currentThread();
    private final @Nullable Call parent;
    private final int sequence;
    private @Nullable CallLog log;
    private @Nullable LoggedTransaction transaction;
    private @Nullable Object receiver;
    private @Nullable StackTraceElement caller;
    private @Nullable Object outcome;
    private byte state;
    private byte marks;

    int index;

    public Call(
            Signature signature,
            @Nullable Object receiver,
            @Nullable Object[] arguments,
            @Nullable Call parent,
            int sequence) {
        this.signature = signature;
        this.receiver = receiver;
        this.arguments = arguments;
        this.parent = parent;
        this.sequence = sequence;
    }

    public Signature signature() {
        return signature;
    }

    /** The methods that select this call besides its own, as a statement does that both reads and writes. */
    public List<Signature> furtherMethods() {
        return List.of();
    }

    /** Whether a test may select it by that name. */
    public final boolean isNamed(@Nullable String name) {
        return signature.isNamed(name)
                || (this instanceof StatementCall && furtherMethods().stream().anyMatch(each -> each.isNamed(name)));
    }

    /** The logged call that was running on this thread when this one began. */
    public @Nullable Call outer() {
        return parent;
    }

    /** Tells the call whose spy it has reached, before any of the user's code sees it. */
    public void belongTo(CallLog spysLog) {
        log = spysLog;
    }

    public CallLog log() {
        return Objects.requireNonNull(log);
    }

    /** The call itself, or the one whose outcome this is. */
    public Call origin() {
        return this;
    }

    public void ranIn(@Nullable LoggedTransaction current) {
        transaction = current;
    }

    /** As {@link #transaction()}, but null for none, and never refused. */
    public @Nullable LoggedTransaction loggedTransaction() {
        return origin().transaction;
    }

    @Override
    public Optional<Transaction> transaction() {
        return ReentryGuard.call(() -> {
            LoggedTransaction own = loggedTransaction();
            if (own != null && !own.isObserved()) {
                throw new CrispyException(
                        "Cannot tell the transaction of " + spyName() + "." + this + ": " + own.obstacle());
            }
            return Optional.ofNullable(own);
        });
    }

    @Override
    public String spyName() {
        return log().name();
    }

    @Override
    public Optional<ReceivedMessage> parent() {
        return ReentryGuard.call(() -> Optional.ofNullable(parent));
    }

    /** Orders the calls of a world. A call that two spies log has the same number in both logs. */
    public int sequence() {
        return sequence;
    }

    public boolean isSnapshot() {
        return false;
    }

    /** Records the state of a result or an emitted element; null unless this entry takes snapshots. */
    @Nullable
    Snapshot snapshotOf(Object value) {
        return null;
    }

    public void calledFrom(@Nullable StackTraceElement line) {
        caller = line;
    }

    /** Notes that stub matching is over. Until then, asking for the result or the exception is refused. */
    public void arrived() {
        mark(ARRIVED);
    }

    public void markStubbed() {
        mark(STUBBED);
    }

    public void mark(int mark) {
        marks |= (byte) mark;
    }

    public boolean is(int mark) {
        return (marks & mark) != 0;
    }

    /** Its place in its log. */
    public int index() {
        return index;
    }

    public void constructed(Object instance) {
        receiver = instance;
    }

    void finish(@Nullable Object outcome, boolean threw) {
        this.outcome = outcome;
        VarHandle.releaseFence();
        this.state = threw ? THREW : RETURNED;
    }

    @Override
    public @Nullable Object[] parameters(ArgumentView view) {
        return arguments;
    }

    @Override
    public String methodName() {
        return signature.name();
    }

    @Override
    public List<@Nullable Object> arguments() {
        return ReentryGuard.call(() -> arguments(ArgumentView.COPY));
    }

    @Override
    public @Nullable Object receiver() {
        return receiver;
    }

    @Override
    public Executable method() {
        return signature.executable();
    }

    @Override
    public Optional<Object> block() {
        return ReentryGuard.call(() -> {
            int position = Blocks.indexIn(method());
            return Optional.ofNullable(position < 0 ? null : parameters(ArgumentView.IDENTITY)[position]);
        });
    }

    @Override
    public boolean isFinished() {
        return state() != 0;
    }

    @Override
    public @Nullable Object result() {
        Object result = outcomeIf(RETURNED);
        return result instanceof FollowedResult followed ? followed.promise() : result;
    }

    /** The result for a message. For the receiver it is "this", since calling toString would run code of the spied object. */
    @SuppressWarnings("ReferenceEquality")
    public String describeResult() {
        Object result = result();
        return result != null && result == receiver() ? "this" : ValueText.of(resultAsItWas());
    }

    @Nullable
    Object resultAsItWas() {
        return result();
    }

    /** What became of the returned future or publisher; null if the call returned none that is followed. */
    public @Nullable FollowedResult followed() {
        return state() == RETURNED && outcome instanceof FollowedResult followed ? followed : null;
    }

    @Override
    public Optional<Throwable> thrown() {
        return ReentryGuard.call(() -> Optional.ofNullable((Throwable) outcomeIf(THREW)));
    }

    /** Always false. Where the result could be cancelled, that is probably not the question that was meant. */
    @Override
    public boolean wasCancelled() {
        ReentryGuard.run(() -> {
            FollowedResult followed = followed();
            String advice = "only its outcome can be cancelled. Select that with outcomes().";
            if (followed != null && followed.outcomes().stream().anyMatch(Outcome::wasCancelled)) {
                throw new CrispyException("Cannot ask wasCancelled() of the call " + this + ": " + advice);
            }
            Warnings.log("wasCancelled() is always false for the call " + this + ": " + advice);
        });
        return false;
    }

    @Override
    public boolean wasStubbed() {
        return is(STUBBED);
    }

    @Override
    public Thread thread() {
        return thread;
    }

    @Override
    public Optional<StackTraceElement> caller() {
        return ReentryGuard.call(() -> Optional.ofNullable(caller));
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        if (other instanceof Call call) {
            return ReentryGuard.call(() -> methodName().equals(call.methodName())
                    && Equality.same(
                            arguments(ArgumentView.EQUALITY).toArray(),
                            call.arguments(ArgumentView.EQUALITY).toArray()));
        }
        return other instanceof ReceivedMessage wanted && wanted.equals(this);
    }

    @Override
    public final int hashCode() {
        return ReentryGuard.call(() -> Equality.hash(methodName(), arguments(ArgumentView.EQUALITY)));
    }

    @Override
    public String toString() {
        return ReentryGuard.call(() -> {
            try {
                return ValueText.call(methodName(), shownArguments());
            } catch (RuntimeException cannotBeRestored) {
                return methodName() + "(...)";
            }
        });
    }

    List<@Nullable Object> shownArguments() {
        return arguments(ArgumentView.STATE);
    }

    /** As the caller wrote them, with varargs spread. */
    public List<@Nullable Object> arguments(ArgumentView view) {
        return WrittenArguments.spread(method(), parameters(view));
    }

    private @Nullable Object outcomeIf(byte wanted) {
        if (!is(ARRIVED)) {
            throw new CrispyException(
                    "Cannot read the outcome of " + this + ": a stub or an expectation evaluates where(...)"
                            + " before the call runs. Check outcomes afterwards, with verify or await.");
        }
        return state() == wanted ? outcome : null;
    }

    /**
     * Reads the state. Together with the fence in {@link #finish}, this makes the outcome visible to other threads at
     * less cost than a volatile field.
     */
    private byte state() {
        byte seen = state;
        VarHandle.acquireFence();
        return seen;
    }
}
