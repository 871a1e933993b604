package dev.crispy.internal.call.stub;

import dev.crispy.api.Answer;
import dev.crispy.api.VoidAnswer;
import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.call.async.Promises;
import dev.crispy.internal.call.async.Publishers;
import dev.crispy.internal.jvm.type.Promise;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import dev.crispy.internal.jvm.type.Types;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Creates the replies of stubs, each with a check of whether a given method can give it. */
public final class Replies {
    /**
     * A reply that a stub offers.
     *
     * @param obstacle says why a method cannot give it, or returns null if it can
     */
    public record Offer(Reply reply, Function<Signature, @Nullable String> obstacle, Kind kind) {
        public Offer(Reply reply, Function<Signature, @Nullable String> obstacle) {
            this(reply, obstacle, Kind.RESULT);
        }
    }

    /** What a reply does in place of the real method. */
    public enum Kind {
        RESULT,
        EXCEPTION,
        ORIGINAL
    }

    private Replies() {}

    public static Offer returning(@Nullable Object value, Function<Signature, TypeView> resultOf) {
        Function<Signature, TypeView> typeOf =
                method -> method.promise() == Promise.UNDECLARED ? resultOf.apply(method) : method.resultView();
        boolean mayWiden = value != null && Widening.isWhole(value);
        return new Offer(
                call -> mayWiden && call.signature().promise() == Promise.UNDECLARED
                        ? Objects.requireNonNullElse(
                                Widening.convert(
                                        value, typeOf.apply(call.signature()).raw()),
                                value)
                        : value,
                method -> obstacleToReturning(value, method, typeOf.apply(method)));
    }

    private static @Nullable String obstacleToReturning(@Nullable Object value, Signature method, TypeView result) {
        if (Widening.fits(value, result.raw())
                || (method.isVoid() && value != null && Kotlin.isUnit(value.getClass()))) {
            return null;
        }
        return misfit(method, result.raw(), value)
                + (result.raw() == void.class
                        ? ". Use doesNothing(), or stub it with null."
                        : Promises.canBeMadeAs(result)
                                ? ". Use emits(...), or give a value of that type."
                                : ". Give a value of that type.");
    }

    public static Offer emitting(@Nullable Object @Nullable [] written, Function<Signature, TypeView> resultOf) {
        @Nullable Object[] values = written == null ? new @Nullable Object[] {null} : written.clone();
        // For a publisher of arrays, a single array is one element. Java's varargs would spread it.
        Function<Signature, List<?>> valuesFor =
                method -> resultOf.apply(method).element().raw() == values.getClass()
                        ? List.of((Object) values)
                        : Arrays.asList(values);
        return new Offer(
                call -> Promises.emitting(resultOf.apply(call.signature()), valuesFor.apply(call.signature())),
                method -> Promises.canBeMadeAs(resultOf.apply(method))
                        ? Promises.obstacleToEmitting(method, resultOf.apply(method), valuesFor.apply(method))
                        : noPromise(method, resultOf.apply(method), "returns(...)"));
    }

    public static Offer failingWith(Throwable error, Function<Signature, TypeView> resultOf) {
        return new Offer(
                call -> Promises.failing(resultOf.apply(call.signature()), error),
                method -> Promises.canBeMadeAs(resultOf.apply(method))
                        ? null
                        : noPromise(
                                method,
                                resultOf.apply(method),
                                Promise.of(resultOf.apply(method).raw()) == Promise.NONE
                                        ? "raises(...)"
                                        : "returns(...)"));
    }

    /** Answers a call with one publisher, whose subscriptions get the offers in turn. The last one repeats. */
    public static Offer retrying(List<Offer> turns, Function<Signature, TypeView> resultOf) {
        return new Offer(
                call -> {
                    Class<?> declared = resultOf.apply(call.signature()).raw();
                    Object first = call.publisherFrom(turns.get(0).reply);
                    return Publishers.inTurn(
                            first,
                            retry -> call.publisherFrom(turns.get(Math.min(retry, turns.size() - 1)).reply),
                            declared == Object.class ? Publishers.isMono(first) : Promise.of(declared) == Promise.MONO);
                },
                method -> {
                    Class<?> declared = resultOf.apply(method).raw();
                    if (turns.get(0).kind == Kind.EXCEPTION) {
                        return "after raises(...) the caller has no publisher to subscribe to again. Use failsWith(...), or then() for the next call.";
                    }
                    if (declared != Object.class && !Promise.of(declared).isWatchable()) {
                        return method + " returns " + ValueText.nameOf(declared)
                                + ", which cannot be subscribed to again. Use then() for the next call.";
                    }
                    return turns.stream()
                            .map(turn -> turn.obstacle.apply(method))
                            .filter(Objects::nonNull)
                            .findFirst()
                            .orElse(null);
                });
    }

    private static String noPromise(Signature method, TypeView result, String instead) {
        return result.raw() == Object.class && method.promise() == Promise.UNDECLARED
                ? "the result type of " + method
                        + " is a type argument that this spy does not know. Use returns(...), with a publisher or a future."
                : method + " returns " + ValueText.nameOf(result.raw())
                        + ", not a Mono, a Flux or a CompletableFuture. Use " + instead + ".";
    }

    public static Offer raising(Throwable thrown) {
        return new Offer(
                call -> {
                    throw thrown;
                },
                method -> method.mayThrow(thrown)
                        ? null
                        : method + " does not declare the checked exception " + ValueText.nameOf(thrown.getClass())
                                + ". Raise one that it declares, or an unchecked one.",
                Kind.EXCEPTION);
    }

    public static Offer always(Reply reply) {
        return new Offer(reply, method -> null);
    }

    public static Offer answering(Answer<Object> answer) {
        return always(call -> call.outsideGuard(answer::answer));
    }

    public static Offer running(VoidAnswer<Object> answer) {
        return always(call -> {
            call.outsideGuard(same -> {
                answer.run(same);
                return null;
            });
            return Reply.EMPTY.to(call);
        });
    }

    public static Offer yielding(@Nullable Object @Nullable [] values) {
        return new Offer(
                call -> {
                    Object result = call.callBlock(values);
                    return result != null
                                    && Widening.fits(result, call.signature().resultType())
                            ? result
                            : Reply.EMPTY.to(call);
                },
                method -> obstacleToYielding(method, values));
    }

    public static Offer yieldingEach(List<?> values) {
        return new Offer(
                call -> {
                    Block block = Block.of(call.signature());
                    for (Object value : values.toArray()) {
                        call.callBlock(argumentsFor(block, value));
                    }
                    return Reply.EMPTY.to(call);
                },
                method -> Block.of(method) == null
                        ? obstacleToYielding(method, null)
                        : values.stream()
                                .map(value -> obstacleToYielding(method, argumentsFor(Block.of(method), value)))
                                .filter(Objects::nonNull)
                                .findFirst()
                                .orElse(null));
    }

    static String misfit(Signature method, Class<?> result, @Nullable Object value) {
        return method + " returns " + ValueText.nameOf(result) + ", not "
                + (value == null ? "null" : ValueText.of(value) + " (" + Types.nameOf(value.getClass()) + ")");
    }

    private static @Nullable String obstacleToYielding(Signature method, @Nullable Object @Nullable [] values) {
        Block block = Block.of(method);
        if (block == null) {
            return method + " has no parameter of a functional type to yield to. Use answers(...).";
        }
        String obstacle = block.obstacleIn(method);
        if (obstacle != null) {
            return obstacle;
        }
        WrittenArguments written = new WrittenArguments(values);
        return block.fit(written) != null
                ? null
                : ValueText.call("", written.asList()) + " does not fit its block, " + block
                        + ". Yield one value for each parameter.";
    }

    private static @Nullable Object[] argumentsFor(@Nullable Block block, @Nullable Object value) {
        if (block == null || block.arity() == 1) {
            return new @Nullable Object[] {value};
        }
        return value instanceof List<?> group
                ? group.toArray()
                : value instanceof Object[] group ? group : new @Nullable Object[] {value};
    }
}
