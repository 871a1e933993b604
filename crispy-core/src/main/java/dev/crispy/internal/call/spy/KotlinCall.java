package dev.crispy.internal.call.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.kotlin.Blocking;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.kotlin.KotlinFunction;
import dev.crispy.internal.base.kotlin.ObservingContinuation;
import dev.crispy.internal.call.async.Publishers;
import dev.crispy.internal.call.stub.CallingConvention;
import dev.crispy.internal.call.stub.Original;
import dev.crispy.internal.call.stub.StubbedCall;
import dev.crispy.internal.jvm.type.Signature;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Converts one call of a Kotlin function between two forms. The log and the stubs see arguments and results as they are
 * written in the source; the JVM gets them as they are compiled.
 */
final class KotlinCall implements CallingConvention {
    final @Nullable Object[] arguments;
    private final InterceptedCall call;
    private final Signature signature;
    private final KotlinFunction function;
    private final Method entered;
    private final @Nullable Object caller;

    /** The {@code Mono} that a Spring proxy returned for the real suspend function, if it did. */
    private @Nullable SuspendedMono suspended;

    KotlinCall(
            InterceptedCall call,
            Signature signature,
            KotlinFunction function,
            Method entered,
            @Nullable Object[] passed) {
        this.call = call;
        this.signature = signature;
        this.function = function;
        this.entered = entered;
        this.arguments = function.written(entered, passed);
        this.caller = signature.isSuspending() ? passed[passed.length - 1] : null;
    }

    /** Runs the stub, or the real function if there is none, and returns the result in its compiled form. */
    @Nullable
    Object answer(@Nullable StubbedCall stub, Original original) throws Throwable {
        if (stub == null) {
            return asPassed(passing(original).call(arguments));
        }
        Object result = null;
        try {
            result = stub.answer(original, this, ReentryGuard.ofThisThread());
        } catch (ClassCastException tookTheMarkForTheResult) {
            if (suspended == null) {
                throw tookTheMarkForTheResult;
            }
        }
        if (suspended != null && !Kotlin.isSuspension(result)) {
            throw ReentryGuard.call(() -> stub.refuse("Cannot answer " + stub
                    + ": inside a proxy's advice, the original of a suspend function runs only after the answer."
                    + " Return what callOriginal() gives, or do not call it."));
        }
        return asPassed(result);
    }

    @Override
    public Original passing(Original code) {
        boolean isHeard = call.isLogged() && call.mayReplaceContinuation();
        return written -> asWritten(run(
                code, written, caller != null && isHeard ? new ObservingContinuation(caller, call::finish) : caller));
    }

    @Override
    public Original awaiting(Original code) {
        Object waiting = caller;
        if (waiting == null) {
            return passing(code);
        }
        if (!Kotlin.hasCoroutines()) {
            throw new CrispyException("Cannot call the original of " + signature
                    + " in an answer: waiting for it needs kotlinx-coroutines-core. Add that, or use callsOriginal().");
        }
        return written -> asWritten(Blocking.await(waiting, continuation -> run(code, written, continuation)));
    }

    @Override
    public @Nullable Object awaitBlock(Original block, @Nullable Object[] values) throws Throwable {
        return Blocking.await(Objects.requireNonNull(caller), continuation -> {
            @Nullable Object[] passed = Arrays.copyOf(values, values.length + 1, Object[].class);
            passed[values.length] = continuation;
            return block.call(passed);
        });
    }

    @Nullable
    Object asWritten(@Nullable Object result) {
        return result instanceof SuspendedMono
                ? ObservingContinuation.suspension()
                : ReentryGuard.call(() -> function.writtenResult(entered, result));
    }

    private @Nullable Object run(Original code, @Nullable Object[] written, @Nullable Object continuation)
            throws Throwable {
        @Nullable Object[] passed = ReentryGuard.call(() -> function.passed(entered, written));
        if (signature.isSuspending()) {
            passed[passed.length - 1] = continuation;
        }
        Object result = code.call(passed);
        if (result instanceof SuspendedMono promised) {
            suspended = new SuspendedMono(Publishers.onEnd(
                    promised.mono(), (outcome, threw) -> call.finish(threw ? outcome : asWritten(outcome), threw)));
        }
        return result;
    }

    private @Nullable Object asPassed(@Nullable Object result) {
        return suspended != null
                ? suspended
                : ReentryGuard.call(() -> result == null && Kotlin.isUnit(signature.resultType())
                        ? ObservingContinuation.unit()
                        : function.passedResult(entered, result));
    }
}
