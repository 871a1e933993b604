package dev.crispy.internal.call.stub;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Invocation;
import dev.crispy.api.ReceivedMessage;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.log.Call;
import dev.crispy.internal.call.world.World;
import dev.crispy.internal.jvm.type.Promise;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A call that a stub is answering. A user's {@code Answer} gets it as its {@link Invocation}. */
public final class StubbedCall implements Invocation<Object> {
    private final Call call;
    private final @Nullable Object[] arguments;
    private final Reply reply;
    private final String spy;
    private final TypeView receiverType;
    private final World world;
    private final int callerLevel;
    private @Nullable Original original;
    private CallingConvention convention = CallingConvention.JAVA;

    public StubbedCall(
            Call call,
            @Nullable Object[] arguments,
            Reply reply,
            String spy,
            TypeView receiverType,
            World world,
            int callerLevel) {
        this.receiverType = receiverType;
        this.callerLevel = callerLevel;
        this.call = call;
        this.arguments = arguments;
        this.reply = reply;
        this.spy = spy;
        this.world = world;
    }

    public Signature signature() {
        return call.signature();
    }

    public @Nullable Object[] parameters() {
        return arguments;
    }

    TypeView receiverType() {
        return receiverType;
    }

    public World world() {
        return world;
    }

    /** Whether the call came from a user's {@code equals}, condition or {@code toString} that Crispy is running. */
    public boolean isCausedByCrispy() {
        return callerLevel == ReentryGuard.USER_CODE;
    }

    /** Runs the reply inside the guard, and makes sure that the caller can take its result. */
    public @Nullable Object answer(Original real, CallingConvention ofTheMethod, ReentryGuard guard) throws Throwable {
        original = real;
        convention = ofTheMethod;
        int before = guard.level;
        try {
            guard.level = ReentryGuard.CRISPY;
            Object result = reply.to(this);
            return signature().isKnownResult(result) ? result : converted(result);
        } finally {
            guard.level = before;
        }
    }

    /**
     * Runs an answer, a block or the real method outside the guard, so that its calls are logged like the caller's own.
     */
    public @Nullable Object outsideGuard(Reply code) throws Throwable {
        ReentryGuard guard = ReentryGuard.ofThisThread();
        int before = guard.level;
        try {
            guard.level = callerLevel;
            return code.to(this);
        } finally {
            guard.level = before;
        }
    }

    /** Runs a reply that must give a publisher. For a retry, that is after the call has ended, and on any thread. */
    Object publisherFrom(Reply turn) {
        return ReentryGuard.call(() -> {
            try {
                Object result = converted(turn.to(this));
                if (result == null
                        || Promise.of(result.getClass()) == Promise.NONE
                        || Promise.of(result.getClass()) == Promise.FUTURE) {
                    throw refuse("Cannot answer " + this + " with " + ValueText.of(result)
                            + ": around thenOnRetry(), each answer must be a publisher. Use emits(...).");
                }
                return result;
            } catch (Throwable thrown) {
                throw UserCode.rethrow(thrown);
            }
        });
    }

    /** Passes the call on to a method of another object. */
    @Nullable
    Object passTo(Original other) throws Throwable {
        return outsideGuard(unused -> convention.passing(other).call(arguments.clone()));
    }

    public @Nullable Object passToOriginal() throws Throwable {
        return passTo(Objects.requireNonNull(original));
    }

    private @Nullable Object converted(@Nullable Object result) {
        Class<?> type = signature().resultType();
        if (Kotlin.isSuspension(result)) {
            return result;
        }
        if (signature().isVoid()) {
            return null;
        }
        if (!Widening.fits(result, type)) {
            throw refuse("Cannot answer " + this + ": " + Replies.misfit(signature(), type, result)
                    + ". Answer with a value of that type.");
        }
        return Widening.convert(result, type);
    }

    /** The exception to throw into the code under test; it fails the test even if that code catches it. */
    public CrispyException refuse(String message) {
        return world.remember(new CrispyException(message));
    }

    @Override
    public ReceivedMessage message() {
        return call;
    }

    @Override
    public @Nullable Object argument(int index) {
        return reading(live -> live.argument(index));
    }

    @Override
    public <A> @Nullable A argument(int index, Class<A> type) {
        return reading(live -> live.argument(index, type));
    }

    @Override
    public @Nullable Object callOriginal() throws Throwable {
        return callOriginalWith(arguments.clone());
    }

    @Override
    public @Nullable Object callOriginal(@Nullable Object @Nullable ... others) throws Throwable {
        return callOriginalWith(ReentryGuard.call(() -> fit(
                others,
                written -> Parameters.fit(signature().executable(), signature()::parameterType, written),
                "original",
                signature())));
    }

    @Override
    public @Nullable Object callBlock(@Nullable Object @Nullable ... values) throws Throwable {
        return outsideGuard(ReentryGuard.call(() -> {
            Object block = reading(live -> live.block().orElse(null));
            Block declared = Block.of(signature());
            if (block == null || declared == null) {
                throw refuse("Cannot call the block of " + this
                        + ": it was given none. Narrow the stub with where(call -> call.block().isPresent()).");
            }
            @Nullable Object[] fitted = fit(values, declared::fit, "block", declared);
            Original function = Original.of((Method) declared.function().executable(), block);
            if (!declared.isSuspending()) {
                return unused -> function.call(fitted);
            }
            String obstacle = declared.obstacleIn(signature());
            if (obstacle != null) {
                throw refuse("Cannot call the block of " + this + ": " + obstacle);
            }
            return unused -> convention.awaitBlock(function, fitted);
        }));
    }

    private @Nullable Object callOriginalWith(@Nullable Object[] values) throws Throwable {
        return outsideGuard(
                unused -> convention.awaiting(Objects.requireNonNull(original)).call(values));
    }

    @Override
    public String toString() {
        return spy + "." + call;
    }

    private @Nullable Object[] fit(
            @Nullable Object @Nullable [] values,
            Function<WrittenArguments, @Nullable Object @Nullable []> fitting,
            String role,
            Object method) {
        WrittenArguments written = new WrittenArguments(values);
        @Nullable Object[] fitted = fitting.apply(written);
        if (fitted == null) {
            throw refuse("Cannot call the " + role + " of " + this + ": " + ValueText.call("", written.asList())
                    + " does not fit " + method + ". Pass one value for each parameter.");
        }
        return fitted;
    }

    /** Reads the caller's own arguments, which the log may have only copies of. */
    private <T> @Nullable T reading(Function<Call, @Nullable T> question) {
        try {
            return ReentryGuard.call(() -> question.apply(
                    call.isSnapshot() ? new Call(signature(), call.receiver(), arguments, null, 0) : call));
        } catch (CrispyException misuse) {
            throw world.remember(misuse);
        }
    }
}
