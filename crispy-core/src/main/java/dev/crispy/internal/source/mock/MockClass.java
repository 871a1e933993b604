package dev.crispy.internal.source.mock;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.guard.ScopedMocks;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.agent.PrivateAccess;
import dev.crispy.internal.jvm.subclass.ForwardingClass;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The generated subclass for a Mockito mock. It exists only for types where overriding intercepts every call. */
public final class MockClass {

    private static final ClassValue<Boolean> SUITS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            try {
                return ScopedMocks.avoiding(() -> isExtensible(type));
            } catch (LinkageError missingClass) {
                return false;
            }
        }
    };

    private static final ClassValue<Map<List<?>, Optional<MockClass>>> MADE = new ClassValue<>() {
        @Override
        protected Map<List<?>, Optional<MockClass>> computeValue(Class<?> type) {
            return new ConcurrentHashMap<>();
        }
    };

    private static final ClassValue<Boolean> DECLARES_EQUALS = new ClassValue<>() {
        @Override
        protected Boolean computeValue(Class<?> type) {
            try {
                return !Modifier.isAbstract(type.getModifiers())
                        && type.getMethod("equals", Object.class).getDeclaringClass() != Object.class;
            } catch (NoSuchMethodException | LinkageError e) {
                return false;
            }
        }
    };

    private final ForwardingClass generated;
    private final List<Class<?>> types;

    private MockClass(List<Class<?>> types, boolean keepsAnnotations) throws ReflectiveOperationException {
        Class<?> type = types.get(0);
        this.types = types;
        this.generated = new ForwardingClass(
                type.isInterface() ? Object.class : type,
                type.isInterface() ? types : types.subList(1, types.size()),
                keepsAnnotations ? type : null,
                ClassOrigins.MOCKITO_MARK + ClassOrigins.CRISPY_MARK);
    }

    /** Whether a subclass that needs no agent can override all that Mockito's inline maker would intercept. */
    public static boolean suits(Class<?> type) {
        return SUITS.get(type);
    }

    /** Whether instances have an {@code equals} of their own. The usual one compares classes, which a subclass would fail. */
    static boolean mayCompareClasses(Class<?> type) {
        return DECLARES_EQUALS.get(type);
    }

    /** The mock class for these types, generated on first use; null if they cannot be subclassed. */
    public static @Nullable MockClass of(Class<?> type, Set<Class<?>> extraInterfaces, boolean keepsAnnotations) {
        Map<List<?>, Optional<MockClass>> known = MADE.get(type);
        List<?> shape = List.of(Set.copyOf(extraInterfaces), keepsAnnotations);
        Optional<MockClass> made = known.get(shape);
        if (made == null) {
            List<Class<?>> types = new ArrayList<>(extraInterfaces);
            types.removeIf(each -> each.isAssignableFrom(type));
            types.add(0, type);
            known.putIfAbsent(shape, ScopedMocks.avoiding(() -> generate(types, keepsAnnotations)));
            made = Objects.requireNonNull(known.get(shape));
        }
        return made.orElse(null);
    }

    /** Makes an instance without running a constructor. */
    public Object instantiate(InvocationHandler handler) {
        return generated.instantiate(handler);
    }

    /**
     * The mocked type's method for a call to the generated class, which resolves a bridge method; null for any other
     * synthetic method.
     */
    public @Nullable Signature signatureOf(Method method) {
        for (Class<?> type : types) {
            Signature signature = MethodTable.of(type).signatureOf(method);
            if (signature != null) {
                return signature;
            }
        }
        return null;
    }

    private static Optional<MockClass> generate(List<Class<?>> types, boolean keepsAnnotations) {
        try {
            for (Class<?> type : types) {
                if (!suits(type)) {
                    return Optional.empty();
                }
            }
            return Optional.of(new MockClass(types, keepsAnnotations));
        } catch (ReflectiveOperationException | LinkageError | SecurityException | CrispyException cannotBeSubclassed) {
            return Optional.empty();
        }
    }

    private static boolean isExtensible(Class<?> type) {
        // An array and a primitive count as final.
        if (Modifier.isFinal(type.getModifiers())
                || type.isSealed()
                || type.isHidden()
                || !(ClassOrigins.isJdk(type) ? Types.isAccessible(type) : PrivateAccess.isOpen(type))) {
            return false;
        }
        for (Class<?> each : Types.hierarchy(type)) {
            // A Groovy object needs its metaclass methods to run for real, which the inline maker arranges.
            if (each.getName().equals("groovy.lang.GroovyObject")) {
                return false;
            }
            for (Method method : each == Object.class ? new Method[0] : each.getDeclaredMethods()) {
                if (isIntercepted(method)
                        && !(Types.isOverridable(method, ClassOrigins.isJdk(type) ? MockClass.class : type)
                                && canName(method.getReturnType(), type))) {
                    return false;
                }
            }
        }
        return true;
    }

    /** True if Mockito's inline maker would intercept the method. It leaves the JDK's package-private methods alone. */
    private static boolean isIntercepted(Method method) {
        int modifiers = method.getModifiers();
        return (modifiers & (Modifier.PRIVATE | Modifier.STATIC)) == 0
                && !method.isSynthetic()
                && ((modifiers & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                        || !method.getDeclaringClass().getName().startsWith("java."));
    }

    private static boolean canName(Class<?> result, Class<?> mocked) {
        return result.isArray()
                ? canName(result.getComponentType(), mocked)
                : (result.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                        || (Types.samePackage(result, mocked) && !ClassOrigins.isJdk(mocked));
    }
}
