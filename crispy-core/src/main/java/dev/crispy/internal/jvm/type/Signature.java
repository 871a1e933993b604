package dev.crispy.internal.jvm.type;

import dev.crispy.internal.base.equality.Widening;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.kotlin.KotlinFunction;
import dev.crispy.internal.base.kotlin.ValueType;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.ValueText;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Parameter;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.TypeVariable;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A method or constructor as its callers see it. An override and everything that it overrides share one signature. */
public final class Signature {
    public static final String NEW = "new";

    private final Class<?> owner;
    private final List<Executable> declarations;
    private final Executable executable;
    private final String name;
    private final boolean isObjectMethod;
    private final boolean isBridged;
    private final boolean isSuspending;
    private final boolean isKotlins;
    private volatile boolean isKotlinFunctionKnown;
    private List<String> properties = List.of();
    private volatile @Nullable KotlinFunction kotlinFunction;
    private volatile @Nullable Promise promise;
    private volatile @Nullable Class<?> resultType;
    private volatile @Nullable Class<?> boxedResultType;

    /** The declarations come most specific first. */
    Signature(Class<?> owner, List<? extends Executable> declarations, boolean isBridged) {
        this.owner = owner;
        this.declarations = List.copyOf(declarations);
        this.executable = asWritten(this.declarations);
        this.name = executable instanceof Method method ? Kotlin.nameOf(method) : NEW;
        this.isObjectMethod = anyDeclaredBy(this.declarations, Object.class);
        this.isBridged = isBridged;
        this.isSuspending = Kotlin.isSuspending(executable);
        this.isKotlins =
                executable instanceof Method && (isSuspending || Kotlin.hasCompiled(executable.getDeclaringClass()));
    }

    public String name() {
        return name;
    }

    /** Whether a test may name it so: as its source does, as the JVM does, or by the Kotlin property that it gets or sets. */
    public boolean isNamed(@Nullable String wanted) {
        return name.equals(wanted)
                || (isKotlins
                        && wanted != null
                        && (properties.contains(wanted) || wanted.equals(executable.getName())));
    }

    /** True if the name matches the pattern, which may have wildcards. */
    public boolean isMatchedBy(String pattern) {
        return isNamed(pattern) || Names.matches(pattern, name);
    }

    /** Whether the name is that of a Kotlin property, and this its setter. */
    public boolean isSetterOf(@Nullable String wanted) {
        return wanted != null && properties.contains(wanted) && executable.getParameterCount() == 1;
    }

    void standFor(String kotlinProperty) {
        properties =
                Stream.concat(properties.stream(), Stream.of(kotlinProperty)).toList();
    }

    public boolean isKotlins() {
        return isKotlins;
    }

    /** Null unless this is a Kotlin function whose JVM signature differs from its source. */
    public @Nullable KotlinFunction kotlinFunction() {
        if (!isKotlins) {
            return null;
        }
        if (!isKotlinFunctionKnown) {
            kotlinFunction = KotlinFunction.of(
                    method(),
                    declarations.stream()
                            .filter(each -> !ClassOrigins.isProxy(each.getDeclaringClass()))
                            .toList());
            isKotlinFunctionKnown = true;
        }
        return kotlinFunction;
    }

    /** Converts a result to the form that the entered declaration returns on the JVM. This matters only for Kotlin. */
    public @Nullable Object passedResult(Method entered, @Nullable Object result) {
        KotlinFunction function = kotlinFunction();
        return function == null ? result : function.passedResult(entered, result);
    }

    public boolean isVoid() {
        return resultType() == void.class || (isSuspending && Kotlin.isUnit(resultType()));
    }

    /** The declaration to show to people. */
    public Executable executable() {
        return executable;
    }

    /** The declaration whose code runs. */
    public Executable implementation() {
        return declarations.get(0);
    }

    /** The override and all that it overrides, most specific first. */
    public List<Executable> declarations() {
        return declarations;
    }

    /** A declaration that can be called on the object; null if the object is of none of the declaring types. */
    public @Nullable Method declarationFor(Object receiver) {
        for (Executable each : declarations) {
            if (each instanceof Method method && each.getDeclaringClass().isInstance(receiver)) {
                return method;
            }
        }
        return null;
    }

    /** As {@link #executable}, cast to a method. Do not call it for a constructor. */
    public Method method() {
        return (Method) executable;
    }

    /** The same method in the method table of another type, or null if that type does not have it. */
    public @Nullable Signature in(Class<?> type) {
        for (Executable each : declarations) {
            Signature found =
                    each instanceof Method method ? MethodTable.of(type).signatureOf(method) : null;
            if (found != null) {
                return found;
            }
        }
        return null;
    }

    /** Whether this is {@code equals}, {@code hashCode} or {@code toString}. */
    public boolean isObjectMethod() {
        return isObjectMethod;
    }

    public boolean isCompareTo() {
        return name.equals("compareTo") && anyDeclaredBy(declarations, Comparable.class);
    }

    public boolean isConstructor() {
        return executable instanceof Constructor;
    }

    /** Whether the compiler wrote a bridge method of this name. */
    public boolean isBridged() {
        return isBridged;
    }

    /** Whether this is a Kotlin suspend function. */
    public boolean isSuspending() {
        return isSuspending;
    }

    /** Whether both are the same method, perhaps seen on different subtypes. */
    public boolean isSameMethod(Signature other) {
        return this == other
                || (owner != other.owner
                        && name.equals(other.name)
                        && !Collections.disjoint(declarations, other.declarations));
    }

    public Class<?> resultType() {
        Class<?> known = resultType;
        if (known == null) {
            known = resultView().raw();
            boxedResultType = Widening.boxed(known);
            resultType = known;
        }
        return known;
    }

    public Promise promise() {
        Promise known = promise;
        if (known == null) {
            known = isConstructor() || isObjectMethod
                    ? Promise.NONE
                    : returnsTypeVariable() ? Promise.UNDECLARED : Promise.of(resultType());
            promise = known;
        }
        return known;
    }

    /** The empty value that an unstubbed double of the receiver's type returns from this method. */
    public @Nullable Object emptyResult(TypeView receiver) {
        ValueType value = valueResult();
        if (value != null) {
            return value.isNullable() ? null : value.valueClass().empty();
        }
        TypeView resolved = promise() == Promise.NONE ? null : resultType(receiver);
        return resolved != null && Promise.of(resolved.raw()) != Promise.NONE
                ? EmptyValues.of(resolved)
                : EmptyValues.of(resultType());
    }

    public TypeView resultView() {
        return resultType(TypeView.of(owner));
    }

    /** A quick test, without reflection, that the method can return the value as it is. False until the result type has been read. */
    public boolean isKnownResult(@Nullable Object value) {
        Class<?> known = boxedResultType;
        return known != null && known.isInstance(value);
    }

    /** The most specific result type that any declaration gives on such a receiver. */
    public TypeView resultType(TypeView receiver) {
        if (!(executable instanceof Method written)) {
            return TypeView.of(owner);
        }
        ValueType value = valueResult();
        if (value != null) {
            return TypeView.of(value.valueClass().type());
        }
        TypeView best = TypeView.of(written.getReturnType());
        for (int i = declarations.size() - 1; i >= 0; i--) {
            TypeView declared = declaredResultOf((Method) declarations.get(i), receiver);
            if (best.raw().isAssignableFrom(declared.raw())
                    && !(best.raw() == declared.raw()
                            && ClassOrigins.isProxy(declarations.get(i).getDeclaringClass()))) {
                best = declared;
            }
        }
        return best;
    }

    public Class<?> parameterType(int index) {
        return parameterView(index).raw();
    }

    public TypeView parameterView(int index) {
        KotlinFunction function = kotlinFunction();
        Class<?> valueClass = function == null ? null : function.parameterType(index);
        if (valueClass != null) {
            return TypeView.of(valueClass);
        }
        Parameter parameter = executable.getParameters()[index];
        TypeView resolved = TypeView.of(owner).resolve(parameter.getParameterizedType());
        return parameter.getType().isAssignableFrom(resolved.raw()) ? resolved : TypeView.of(parameter.getType());
    }

    /** Kotlin has no checked exceptions, so its methods declare none. */
    public boolean mayThrow(Throwable thrown) {
        return thrown instanceof RuntimeException
                || thrown instanceof Error
                || Arrays.stream(executable.getExceptionTypes()).anyMatch(type -> type.isInstance(thrown))
                || Kotlin.hasCompiled(executable.getDeclaringClass());
    }

    /** Prints {@code add(String, int)}. */
    @Override
    public String toString() {
        String text = IntStream.range(0, Kotlin.countOf(executable))
                .mapToObj(i -> kotlinFunction() == null ? executable.getParameterTypes()[i] : parameterType(i))
                .map(ValueText::nameOf)
                .collect(Collectors.joining(", ", name + "(", ")"));
        return executable.isVarArgs() ? text.substring(0, text.length() - "[])".length()) + "...)" : text;
    }

    private boolean returnsTypeVariable() {
        return resultType() == Object.class
                && !isSuspending
                && declarations.stream()
                        .anyMatch(each -> ((Method) each).getGenericReturnType() instanceof TypeVariable);
    }

    private @Nullable ValueType valueResult() {
        KotlinFunction function = kotlinFunction();
        return function == null ? null : function.resultType();
    }

    /** The generic return type. For a suspend function, that is the type argument of its continuation. */
    private TypeView declaredResultOf(Method method, TypeView receiver) {
        if (isSuspending
                && method.getGenericParameterTypes()[method.getParameterCount() - 1]
                        instanceof ParameterizedType continuation) {
            return receiver.resolve(continuation).element();
        }
        TypeView suspended = receiver.resultAsSuspendType(method);
        return suspended != null ? suspended : receiver.resolve(method.getGenericReturnType());
    }

    /** The first declaration outside a proxy class. A proxy's override lacks the varargs flag and the generic types. */
    private static Executable asWritten(List<Executable> declarations) {
        for (Executable each : declarations) {
            if (!ClassOrigins.isProxy(each.getDeclaringClass())) {
                return each;
            }
        }
        return declarations.get(0);
    }

    private static boolean anyDeclaredBy(List<Executable> declarations, Class<?> type) {
        for (Executable each : declarations) {
            if (each.getDeclaringClass() == type) {
                return true;
            }
        }
        return false;
    }
}
