package dev.crispy.internal.call.stub;

import dev.crispy.internal.base.equality.WrittenArguments;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.Blocks;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.TypeView;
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

    int arity() {
        return function.executable().getParameterCount();
    }

    /** Null if the values do not fit. */
    @Nullable
    Object @Nullable [] fit(WrittenArguments values) {
        return Parameters.fit(function.executable(), this::parameterType, values);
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
