package dev.crispy.internal.base.kotlin;

import dev.crispy.internal.base.value.ClassOrigins;
import java.lang.annotation.Annotation;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Arrays;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Answers questions about Kotlin code by plain Java reflection. This class loads even if Kotlin is absent. */
public final class Kotlin {
    private static final @Nullable Class<?> METADATA = find("kotlin.Metadata");
    private static final @Nullable Class<?> CONTINUATION =
            METADATA == null ? null : find("kotlin.coroutines.Continuation");

    private static final boolean HAS_REFLECTION =
            METADATA != null && find("kotlin.reflect.jvm.ReflectJvmMapping") != null;

    /** What Kotlin appends to a method's name: a hash if it has value classes, and the module if it is internal. */
    private static final Pattern SUFFIX = Pattern.compile("(?<=.)(-[\\w-]{7}|-impl)?(\\$.+)?$");

    private Kotlin() {}

    public static boolean hasCompiled(Class<?> type) {
        return METADATA != null
                && !ClassOrigins.isJdk(type)
                && type.getDeclaredAnnotation(METADATA.asSubclass(Annotation.class)) != null;
    }

    /** True for a suspend function. On the JVM it has a continuation as an extra, last parameter. */
    public static boolean isSuspending(Executable method) {
        int count = method.getParameterCount();
        return CONTINUATION != null
                && count > 0
                && method instanceof Method
                && method.getParameterTypes()[count - 1] == CONTINUATION;
    }

    public static boolean isContinuation(Class<?> type) {
        return CONTINUATION != null && CONTINUATION.isAssignableFrom(type);
    }

    /**
     * True for the interfaces behind Kotlin's function types. A suspend function type has no interface of its own: it
     * uses the one with a further parameter, for the continuation.
     */
    public static boolean isFunctionType(Class<?> type) {
        return METADATA != null && type.getName().startsWith("kotlin.jvm.functions.Function");
    }

    /** The number of parameters as written in the source, which leaves out a continuation. */
    public static int countOf(Executable method) {
        return method.getParameterCount() - (isSuspending(method) ? 1 : 0);
    }

    /** The method's name as written in the source, without the suffix that Kotlin may add. */
    public static String nameOf(Method method) {
        String name = unmangled(method.getName());
        return name.equals(method.getName()) || hasCompiled(method.getDeclaringClass()) ? name : method.getName();
    }

    public static String unmangled(String name) {
        return METADATA != null && (name.indexOf('-') > 0 || name.indexOf('$') > 0)
                ? SUFFIX.matcher(name).replaceFirst("")
                : name;
    }

    /** The property that a method of this name gets or sets; null if it is no accessor. */
    public static @Nullable String propertyOf(Method method) {
        String name = nameOf(method);
        boolean isAccessor = name.length() > 3
                && Character.isUpperCase(name.charAt(3))
                && name.startsWith(method.getParameterCount() == 0 ? "get" : "set")
                && method.getParameterCount() < 2;
        return isAccessor && hasCompiled(method.getDeclaringClass())
                ? Character.toLowerCase(name.charAt(3)) + name.substring(4)
                : null;
    }

    public static boolean isUnit(Class<?> type) {
        return type.getName().equals("kotlin.Unit");
    }

    /** Whether the value is the mark by which a suspend function says that its result will come later. */
    public static boolean isSuspension(@Nullable Object value) {
        return value instanceof Enum<?> mark && mark.name().equals("COROUTINE_SUSPENDED");
    }

    /** The companion to which this static method only forwards; null if it is no such method. */
    public static @Nullable Field companionBehind(Executable method) {
        Class<?> owner = method.getDeclaringClass();
        if (!Modifier.isStatic(method.getModifiers()) || !hasCompiled(owner)) {
            return null;
        }
        return Arrays.stream(owner.getDeclaredFields())
                .filter(field -> Modifier.isStatic(field.getModifiers())
                        && field.getType().getName().equals(owner.getName() + "$" + field.getName()))
                .filter(field -> Arrays.stream(field.getType().getDeclaredMethods())
                        .anyMatch(each -> each.getName().equals(method.getName())
                                && Arrays.equals(each.getParameterTypes(), method.getParameterTypes())))
                .findFirst()
                .orElse(null);
    }

    /** True if the method's name shows that it has value classes. Only {@link KotlinDeclarations} can tell which. */
    public static boolean isMangled(Executable method) {
        return method.getName().indexOf('-') > 0 && hasCompiled(method.getDeclaringClass());
    }

    public static boolean hasCoroutines() {
        return find("kotlinx.coroutines.BuildersKt") != null;
    }

    public static boolean hasReflection() {
        return HAS_REFLECTION;
    }

    private static @Nullable Class<?> find(String name) {
        try {
            return Class.forName(name, false, Kotlin.class.getClassLoader());
        } catch (ClassNotFoundException absent) {
            return null;
        }
    }
}
