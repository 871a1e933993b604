package dev.crispy.internal.base.kotlin;

import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A Kotlin function whose JVM signature differs from its source, because it suspends or has value classes. It converts
 * arguments and results between the two forms, which are called "written" and "passed".
 */
public final class KotlinFunction {
    private final boolean isSuspending;
    private final int count;
    private final List<@Nullable ValueType> valueTypes;

    /** A suspend function that overrides a generic one returns its result boxed. */
    private final boolean overridesGeneric;

    private KotlinFunction(Method method, List<@Nullable ValueType> valueTypes, boolean overridesGeneric) {
        this.isSuspending = Kotlin.isSuspending(method);
        this.count = Kotlin.countOf(method);
        this.valueTypes = valueTypes;
        this.overridesGeneric = overridesGeneric;
    }

    /**
     * Null if the JVM signature is the same as the source. The declarations are the method and all that it overrides.
     */
    public static @Nullable KotlinFunction of(Method method, List<? extends Executable> declarations) {
        boolean mayHaveValues = Kotlin.hasCompiled(method.getDeclaringClass())
                && Kotlin.hasReflection()
                && KotlinDeclarations.mayHaveValueClasses(method);
        List<@Nullable ValueType> types = mayHaveValues ? KotlinDeclarations.valueTypesOf(method) : List.of();
        return Kotlin.isSuspending(method) || types.stream().anyMatch(Objects::nonNull)
                ? new KotlinFunction(
                        method,
                        types,
                        declarations.stream().anyMatch(each -> each.getName().indexOf('-') < 0))
                : null;
    }

    /**
     * Confirms that a method is inline. The marks in a class file are not enough, since the callers of an inline
     * function have them too. Without kotlin-reflect the answer is always true.
     */
    public static boolean isInline(Method method) {
        return !Kotlin.hasReflection() || KotlinDeclarations.isInline(method);
    }

    /** Null unless that parameter is of a value class. */
    public @Nullable Class<?> parameterType(int index) {
        ValueType type = index < count ? typeAt(index) : null;
        return type == null ? null : type.valueClass().type();
    }

    /** Null unless it returns a value class. */
    public @Nullable ValueType resultType() {
        return typeAt(count);
    }

    /** The arguments that the JVM method was given, as the caller wrote them. */
    public @Nullable Object[] written(Method entered, @Nullable Object[] arguments) {
        @Nullable Object[] written = Arrays.copyOf(arguments, count, Object[].class);
        for (int i = 0; i < count; i++) {
            ValueType type = unboxedParameter(entered, i);
            written[i] = type == null ? written[i] : type.box(written[i]);
        }
        return written;
    }

    /** Converts written arguments back to the JVM's form. The slot for a continuation is left null. */
    public @Nullable Object[] passed(Method entered, @Nullable Object[] written) {
        @Nullable Object[] arguments = Arrays.copyOf(written, entered.getParameterCount(), Object[].class);
        for (int i = 0; i < count; i++) {
            ValueType type = unboxedParameter(entered, i);
            arguments[i] = type == null ? arguments[i] : type.unbox(arguments[i]);
        }
        return arguments;
    }

    /** What the JVM method has returned, as the caller sees it. */
    public @Nullable Object writtenResult(Method entered, @Nullable Object result) {
        ValueType type = unboxedResult(entered);
        return type == null
                        || Kotlin.isSuspension(result)
                        || type.valueClass().type().isInstance(result)
                ? result
                : type.box(result);
    }

    /** Converts a written result back to the JVM's form. */
    public @Nullable Object passedResult(Method entered, @Nullable Object result) {
        ValueType type = unboxedResult(entered);
        return type == null || Kotlin.isSuspension(result) ? result : type.unbox(result);
    }

    private @Nullable ValueType typeAt(int index) {
        return valueTypes.isEmpty() ? null : valueTypes.get(index);
    }

    private @Nullable ValueType unboxedParameter(Method entered, int index) {
        ValueType type = typeAt(index);
        return type != null && type.isUnboxedAs(entered.getGenericParameterTypes()[index], entered) ? type : null;
    }

    private @Nullable ValueType unboxedResult(Method entered) {
        ValueType type = resultType();
        if (type == null) {
            return null;
        }
        boolean isUnboxed = isSuspending
                ? !overridesGeneric
                        && !type.valueClass().content().getType().isPrimitive()
                        && !(type.isNullable() && type.mayHoldNull())
                : type.isUnboxedAs(entered.getGenericReturnType(), entered);
        return isUnboxed ? type : null;
    }
}
