package dev.crispy.internal.jvm.type;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.base.value.ValueText;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Questions about a class that reflection does not answer in one call. */
public final class Types {
    private static final ClassValue<String> NAMES = new ClassValue<>() {
        @Override
        protected String computeValue(Class<?> type) {
            return writtenName(type);
        }
    };

    private static final ClassValue<List<Class<?>>> HIERARCHIES = new ClassValue<>() {
        @Override
        protected List<Class<?>> computeValue(Class<?> type) {
            return walkHierarchy(type);
        }
    };

    private Types() {}

    /** The class, its superclasses and then its interfaces, each before the types that it extends. */
    public static List<Class<?>> hierarchy(Class<?> type) {
        return HIERARCHIES.get(type);
    }

    private static List<Class<?>> walkHierarchy(Class<?> type) {
        List<Class<?>> all = new ArrayList<>();
        for (Class<?> each = type; each != null; each = each.getSuperclass()) {
            all.add(each);
        }
        if (type.isInterface()) {
            all.add(Object.class);
        }
        for (int i = 0; i < all.size(); i++) {
            for (Class<?> parent : all.get(i).getInterfaces()) {
                all.add(parent);
            }
        }
        Collections.reverse(all);
        List<Class<?>> lastMentions = new ArrayList<>(new LinkedHashSet<>(all));
        Collections.reverse(lastMentions);
        return List.copyOf(lastMentions);
    }

    /** Whether any class may name the type. */
    public static boolean isAccessible(Class<?> type) {
        return Modifier.isPublic(type.getModifiers()) && type.getModule().isExported(type.getPackageName());
    }

    public static boolean samePackage(Class<?> one, Class<?> other) {
        return one.getClassLoader() == other.getClassLoader()
                && one.getPackageName().equals(other.getPackageName());
    }

    /** Whether a subclass in the package of {@code subclass} can override the method. */
    public static boolean isOverridable(Method method, Class<?> subclass) {
        int modifiers = method.getModifiers();
        return (modifiers & (Modifier.PRIVATE | Modifier.STATIC | Modifier.FINAL)) == 0
                && ((modifiers & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0
                        || samePackage(method.getDeclaringClass(), subclass));
    }

    /** The name that the class's author would use: that of its parent, for a generated or anonymous class. */
    public static String nameOf(Class<?> type) {
        return NAMES.get(type);
    }

    private static String writtenName(Class<?> type) {
        if (ClassOrigins.isProxy(type) || ClassOrigins.isLambda(type) || isAnonymous(type.getName())) {
            Class<?> parent = type.getSuperclass();
            if (parent != null && parent != Object.class && parent != Proxy.class) {
                return nameOf(parent);
            }
            if (type.getInterfaces().length > 0) {
                return nameOf(type.getInterfaces()[0]);
            }
        }
        return ValueText.nameOf(type);
    }

    /** Runs the static initializer now; what it throws is reported as itself. */
    public static void initialize(Class<?> type) {
        try {
            Class.forName(type.getName(), true, type.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new CrispyException(
                    "Cannot initialize " + type.getName() + ": its class loader does not know it by that name.", e);
        }
    }

    /** The field that the name means on this type, inherited or not; null if there is none. */
    public static @Nullable Field field(Class<?> type, String name) {
        return hierarchy(type).stream()
                .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
                .filter(field -> field.getName().equals(name))
                .findFirst()
                .orElse(null);
    }

    private static boolean isAnonymous(String name) {
        return name.contains("$")
                && Character.isDigit(name.charAt(name.length() - 1))
                && name.substring(name.lastIndexOf('$') + 1).chars().allMatch(Character::isDigit);
    }
}
