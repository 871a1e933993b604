package dev.crispy.internal.query;

import dev.crispy.api.CallPattern;
import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ReentryGuard;
import dev.crispy.internal.base.guard.UserCode;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.kotlin.KotlinFunction;
import dev.crispy.internal.base.kotlin.ValueClass;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.match.Selection;
import dev.crispy.internal.call.spy.MethodNames;
import dev.crispy.internal.call.spy.Settings;
import dev.crispy.internal.call.spy.SpyTarget;
import dev.crispy.internal.call.spy.ThreadState;
import dev.crispy.internal.call.stub.StubbedCall;
import dev.crispy.internal.jvm.bytecode.DefaultArguments;
import dev.crispy.internal.jvm.type.EmptyValues;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.query.bind.LambdaRun;
import dev.crispy.internal.source.DoubleFactory;
import dev.crispy.internal.source.DoubleTarget;
import dev.crispy.internal.source.InstancesTarget;
import dev.crispy.internal.source.StaticTarget;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns which call a lambda describes, by running it against a stand-in that records calls.
 *
 * <p>The stand-in first returns null, so a lambda with a chain of calls throws a {@code NullPointerException}. It is
 * then run again, with another stand-in as that result. This way only real chains need further stand-ins, which for a
 * final class need the agent.
 */
final class LambdaRecorder {
    private static final String ATTEMPT = "use this lambda";

    private final SpyTarget target;
    private final List<CallChain.Link> links;
    private final boolean runsInherited;
    private final LambdaRun run;
    private @Nullable Throwable thrown;
    private @Nullable String mistake;
    private @Nullable Method inherited;

    private <T> LambdaRecorder(
            SpyTarget target,
            CallPattern<T> lambda,
            List<CallChain.Link> links,
            boolean runsInherited,
            LambdaRun.Variation variation) {
        this.runsInherited = runsInherited;
        this.target = target;
        this.links = links;
        this.run = new LambdaRun(variation);
        try {
            thrown = perform(lambda);
        } finally {
            run.close();
        }
    }

    static <T> CallChain of(SpyTarget target, CallPattern<T> lambda) {
        Settings settings = target.recording().settings();
        List<CallChain.Link> links = new ArrayList<>();
        Throwable earlier = null;
        boolean runsInherited = false;
        LambdaRun.Variation variation = LambdaRun.Variation.NONE;
        while (true) {
            LambdaRecorder recorder = new LambdaRecorder(target, lambda, links, runsInherited, variation);
            Throwable thrown = recorder.thrown;
            int calls = recorder.run.countOfCalls();
            if (recorder.inherited != null && calls == 0) {
                throw refusal(
                        ValueText.nameOf(target.type().raw()) + " only inherits " + recorder.inherited.getName()
                                + ". Use spyInto(" + ValueText.nameOf(recorder.inherited.getDeclaringClass())
                                + ".class), or compute arguments beforehand.",
                        null);
            }
            if (recorder.inherited != null) {
                // The inherited static method only computed an argument, so run the lambda again and let it through.
                runsInherited = true;
                continue;
            }
            if (thrown instanceof ClassCastException && !variation.avoidsCasts()) {
                variation = LambdaRun.Variation.WITHOUT_CASTS;
                continue;
            }
            if (thrown instanceof CrispyException refusal) {
                throw refusal;
            }
            if (recorder.mistake != null) {
                throw refusal(recorder.mistake, null);
            }
            if (calls <= links.size()) {
                throw thrown == null && earlier == null
                        ? refusal(
                                "it makes no call that the spy can see. Call one method on its parameter; native, intrinsic and Object's own methods are out of reach.",
                                null)
                        : threw(earlier == null ? thrown : earlier);
            }
            Signature last = recorder.run.methodAt(links.size());
            CallChain chain = new CallChain(target, List.copyOf(links), Selection.named(last.name(), List.of(last)));
            MethodNames.requireVisible(chain.lastType(), settings, List.of(last), "select");
            if (thrown == null) {
                return recorder.chain(lambda);
            }
            if (!(thrown instanceof NullPointerException) || last.resultType().isPrimitive()) {
                throw threw(thrown);
            }
            earlier = thrown;
            links.add(CallChain.link(chain.lastType().type(), chain.last(), "follow this lambda's chain"));
        }
    }

    private <T> CallChain chain(CallPattern<T> lambda) {
        List<Selection> calls =
                run.selections(variation -> new LambdaRecorder(target, lambda, links, runsInherited, variation).run);
        return new CallChain(
                target,
                IntStream.range(0, links.size())
                        .mapToObj(i ->
                                new CallChain.Link(calls.get(i), links.get(i).result()))
                        .toList(),
                calls.get(links.size()));
    }

    @SuppressWarnings("unchecked")
    private <T> @Nullable Throwable perform(CallPattern<T> lambda) {
        boolean isStatic = target instanceof StaticTarget;
        T standIn = (T) (isStatic ? target.type().raw() : standIn(target.type().raw(), 0));
        Runnable unwatch = target instanceof StaticTarget statics ? statics.watchInherited() : () -> {};
        ThreadState thread = ThreadState.ofThisThread();
        ThreadState.RunningLambda outer = thread.lambda;
        thread.lambda = new ThreadState.RunningLambda(
                target instanceof InstancesTarget ? null : target,
                isStatic ? call -> note(0, call.signature(), call.parameters()) : this::noteCallOnTheTarget,
                isStatic && !runsInherited ? this::noteInherited : null);
        try {
            return UserCode.call(() -> {
                try {
                    lambda.on(standIn);
                    return null;
                } catch (Throwable e) {
                    return e;
                }
            });
        } finally {
            thread.lambda = outer;
            unwatch.run();
        }
    }

    private @Nullable Object noteCallOnTheTarget(StubbedCall call) {
        mistake = "it calls " + call
                + " on the spied object itself. Call the lambda's parameter, and compute arguments beforehand.";
        return EmptyValues.zeroOf(call.signature().resultType());
    }

    private @Nullable Object noteInherited(Object owner, Method method, @Nullable Object[] arguments) {
        inherited = method;
        return ReentryGuard.call(() -> EmptyValues.zeroOf(method.getReturnType()));
    }

    private Object standIn(Class<?> type, int depth) {
        DoubleFactory.Handler handler = (receiver, method, arguments) -> {
            boolean isCrispyAsking = ReentryGuard.ofThisThread().level == ReentryGuard.CRISPY;
            return ReentryGuard.call(() -> {
                Signature signature = MethodTable.of(type).signatureOf(method);
                return signature == null || isCrispyAsking
                        ? EmptyValues.zeroOf(method.getReturnType())
                        : noteAsWritten(depth, signature, method, arguments);
            });
        };
        return DoubleFactory.standIn(type, handler);
    }

    private @Nullable Object noteAsWritten(int depth, Signature method, Method entered, @Nullable Object[] arguments) {
        KotlinFunction function = method.kotlinFunction();
        @Nullable Object[] written = arguments.clone();
        if (function != null) {
            System.arraycopy(function.written(entered, arguments), 0, written, 0, Kotlin.countOf(entered));
        }
        return method.passedResult(entered, note(depth, method, written));
    }

    private @Nullable Object note(int depth, Signature method, @Nullable Object[] arguments) {
        if (depth == run.countOfCalls()) {
            run.note(method, arguments);
            if (method.isKotlins()
                    && !(target instanceof DoubleTarget)
                    && DefaultArguments.mayHaveReadTheReceiver(method.name())) {
                mistake = "a default argument of " + method.name()
                        + " reads the object, and the lambda runs against a stand-in. Pass every argument.";
            }
        } else if (mistake == null) {
            mistake = "it calls both " + run.methodAt(depth).name() + " and " + method.name()
                    + ". Make one call or one chain of calls, and select the others separately.";
        }
        return depth < links.size()
                ? standIn(links.get(depth).result().raw(), depth + 1)
                : method.kotlinFunction() != null && (method.isVoid() || ValueClass.of(method.resultType()) != null)
                        ? method.emptyResult(target.type())
                        : EmptyValues.zeroOf(method.resultType());
    }

    private static CrispyException threw(@Nullable Throwable thrown) {
        return refusal(
                "it threw " + ValueText.of(thrown)
                        + ". It runs against a stand-in, so it should only make one call or one chain of calls.",
                thrown);
    }

    private static CrispyException refusal(String obstacle, @Nullable Throwable cause) {
        return new CrispyException("Cannot " + ATTEMPT + ": " + obstacle, cause);
    }
}
