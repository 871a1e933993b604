package dev.crispy.internal.call.stub;

import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Blocks;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A method's callback parameter, with the types that the method's signature gives to the callback's own parameters. */
record Block(Signature function, TypeView type) {
    static @Nullable Block of(Signature method) {
        int index = Blocks.indexIn(method.executable());
        Signature function =
                index < 0 ? null : Blocks.functionOf(method.executable().getParameterTypes()[index]);
        return function == null ? null : new Block(function, method.parameterView(index));
    }

    /** True for a suspend function type, and for a functional interface whose function suspends. */
    boolean isSuspending() {
        return function.isSuspending() || type.resultAsSuspendType(function.executable()) != null;
    }

    /** The number of its parameters, without a continuation. */
    int arity() {
        return function.executable().getParameterCount() - (isSuspending() ? 1 : 0);
    }

    /** Why a stub of that method cannot run this block; null if it can. */
    @Nullable
    String obstacleIn(Signature method) {
        if (!isSuspending()) {
            return null;
        }
        if (!method.isSuspending()) {
            return "its block is a suspend function, and " + method
                    + " is not, so there is no coroutine to run it in. Use answers(...), and call the block in runBlocking.";
        }
        return Kotlin.hasCoroutines()
                ? null
                : "running a suspend block needs kotlinx-coroutines-core. Add that to the test class path.";
    }

    /** Null if the values do not fit. */
    @Nullable
    Object @Nullable [] fit(WrittenArguments values) {
        if (function.isSuspending() || !isSuspending()) {
            return Parameters.fit(function.executable(), this::parameterType, values);
        }
        // The interface of a suspend function type has the continuation as an ordinary parameter.
        WrittenArguments padded = new WrittenArguments(
                Arrays.copyOf(values.asList().toArray(), values.asList().size() + 1));
        @Nullable Object[] fitted = Parameters.fit(function.executable(), this::parameterType, padded);
        return fitted == null ? null : Arrays.copyOf(fitted, arity());
    }

    @Override
    public String toString() {
        return IntStream.range(0, arity())
                .mapToObj(i -> ValueText.nameOf(parameterType(i)))
                .collect(Collectors.joining(", ", function.name() + "(", ")"));
    }

    private Class<?> parameterType(int index) {
        return type.resolve(function.executable().getGenericParameterTypes()[index])
                .raw();
    }
}
