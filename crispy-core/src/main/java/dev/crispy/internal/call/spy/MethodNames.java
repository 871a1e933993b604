package dev.crispy.internal.call.spy;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ValueText;
import dev.crispy.internal.jvm.type.MethodTable;
import dev.crispy.internal.jvm.type.Names;
import dev.crispy.internal.jvm.type.Require;
import dev.crispy.internal.jvm.type.Signature;
import dev.crispy.internal.jvm.type.Types;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns the method names that a user wrote into methods, or refuses them. */
public final class MethodNames {
    private MethodNames() {}

    public static List<Signature> find(SpyTarget target, String name) {
        List<Signature> overloads = new ArrayList<>();
        for (Signature method : target.methods()) {
            if (method.isNamed(name)) {
                overloads.add(method);
            }
        }
        return overloads;
    }

    /** The overloads of that name. Throws "Cannot {@code verb} ..." if there are none. */
    public static List<Signature> require(SpyTarget target, String name, String verb) {
        List<Signature> overloads = find(target, Require.notNull(name, "a method name"));
        if (overloads.isEmpty()) {
            throw new CrispyException(unknown(target, name, verb));
        }
        return overloads;
    }

    public static String unknown(SpyTarget target, String name, String verb) {
        Class<?> type = target.type().raw();
        String start = "Cannot " + verb + " " + Types.nameOf(type) + "." + ValueText.label(name) + ": ";
        for (Class<?> owner : Types.hierarchy(type)) {
            MethodTable table = MethodTable.of(owner);
            if (table.staticMethods().stream().anyMatch(method -> method.name().equals(name))) {
                return start + "it is a static method. Use spyInto(" + Types.nameOf(owner) + ".class).";
            }
            if (table.instanceMethods().stream()
                    .anyMatch(method -> method.name().equals(name))) {
                return start
                        + "it is an instance method, and this spy is on the static ones. Use spyInto(object) or spyIntoInstances.";
            }
        }
        List<String> names = target.methods().stream()
                .filter(method -> !method.isObjectMethod())
                .map(Signature::name)
                .distinct()
                .toList();
        return start + "there is no such method. "
                + Names.nearest(name, names)
                        .map(near -> "Did you mean "
                                + find(target, near).stream()
                                        .map(Signature::toString)
                                        .sorted()
                                        .findFirst()
                                        .orElse(near) + "?")
                        .orElseGet(() -> "It has: "
                                + (names.isEmpty()
                                        ? "none"
                                        : names.stream().sorted().limit(12).collect(Collectors.joining(", ")))
                                + (names.size() > 12 ? ", ..." : "."));
    }

    /**
     * Throws if the spy would miss calls to one of the methods. A non-public overload that it would miss is tolerated,
     * as long as another overload is seen.
     */
    public static void requireVisible(SpyTarget target, Settings settings, List<Signature> methods, String verb) {
        boolean hasVisible = false;
        for (Signature method : methods) {
            hasVisible |= obstacleToSpying(target, method, settings) == null;
        }
        for (Signature method : methods) {
            String obstacle = obstacleToSpying(target, method, settings);
            if (obstacle != null
                    && (!hasVisible || Modifier.isPublic(method.executable().getModifiers()))) {
                throw new CrispyException(
                        "Cannot " + verb + " " + target.nameUnder(settings) + "." + method + ": " + obstacle);
            }
        }
    }

    private static @Nullable String obstacleToSpying(SpyTarget target, Signature method, Settings settings) {
        String obstacle = KotlinObstacles.of(method);
        return obstacle != null ? obstacle : target.obstacleToSpying(method, settings);
    }

    static void check(SpyTarget target, Settings settings) {
        for (String pattern : settings.exceptPatterns()) {
            requireMatch(target, pattern, "except");
        }
        for (String pattern : settings.onlyPatterns()) {
            requireMatch(target, pattern, "log only");
            requireVisible(target, settings, find(target, pattern), "log");
        }
    }

    private static void requireMatch(SpyTarget target, String pattern, String verb) {
        if (target.methods().stream().noneMatch(method -> method.isMatchedBy(pattern))) {
            throw new CrispyException(unknown(target, pattern, verb));
        }
    }
}
