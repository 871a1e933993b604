package dev.crispy.internal.jvm.type;

import dev.crispy.api.CrispyException;
import dev.crispy.api.Spy;
import dev.crispy.internal.base.guard.IdentityTable;
import dev.crispy.internal.base.kotlin.Kotlin;
import dev.crispy.internal.base.kotlin.KotlinFunction;
import dev.crispy.internal.base.value.ClassOrigins;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The methods of one class, inherited ones included, with each override joined to what it overrides. */
public final class MethodTable {
    /** One declaration of a method or constructor, and whether the receiver's class overrides it. */
    public record Body(Class<?> receiverType, Executable code, Signature signature, boolean isOverridden) {}

    private static final ClassValue<MethodTable> TABLES = new ClassValue<>() {
        @Override
        protected MethodTable computeValue(Class<?> type) {
            try {
                return new MethodTable(type);
            } catch (LinkageError | TypeNotPresentException e) {
                throw new CrispyException(
                        "Cannot read the methods of " + type.getName() + ": " + e
                                + ". Put the missing class on the test class path.",
                        e);
            }
        }
    };

    private final Class<?> type;
    private final List<Signature> instanceMethods = new ArrayList<>();
    private final List<Signature> staticMethods = new ArrayList<>();
    private final List<Signature> constructors = new ArrayList<>();
    private final Map<Executable, Body> bodies = new LinkedHashMap<>();
    private final Map<Object, Optional<Body>> found = new ConcurrentHashMap<>();

    /**
     * A cache for {@link #signatureOf}. A proxy passes the same {@code Method} object on every call, and a look-up by
     * identity is quicker than {@code Method.equals}.
     */
    private final IdentityTable<Signature> reported = new IdentityTable<>();

    private MethodTable(Class<?> type) {
        this.type = type;
        Set<String> bridged = new HashSet<>();
        Map<String, List<List<Method>>> families = new TreeMap<>();
        for (Class<?> declaring : Types.hierarchy(type)) {
            for (Method method : declaring.getDeclaredMethods()) {
                if (method.isBridge()) {
                    bridged.add(Kotlin.nameOf(method));
                } else if (isEntry(method) && !Modifier.isStatic(method.getModifiers())) {
                    familyOf(method, families).add(method);
                } else if (isEntry(method) && declaring == type) {
                    add(staticMethods, new Signature(type, List.of(method), false), List.of(method));
                }
            }
        }
        for (Map.Entry<String, List<List<Method>>> named : families.entrySet()) {
            for (List<Method> family : named.getValue()) {
                add(instanceMethods, new Signature(type, family, bridged.contains(named.getKey())), family);
            }
        }
        for (Signature method : instanceMethods) {
            String property = Kotlin.propertyOf(method.method());
            if (property != null && !families.containsKey(property)) {
                method.standFor(property);
            }
            // The accessors of "var isActive" are isActive() and setActive(...).
            if (property != null && method.name().startsWith("set")) {
                String flag = "is" + method.name().substring("set".length());
                if (families.getOrDefault(flag, List.of()).stream()
                        .anyMatch(family -> family.get(0).getParameterCount() == 0)) {
                    method.standFor(flag);
                }
            }
        }
        for (Constructor<?> constructor : type.getDeclaredConstructors()) {
            if (!constructor.isSynthetic()) {
                add(constructors, new Signature(type, List.of(constructor), false), List.of(constructor));
            }
        }
    }

    public static MethodTable of(Class<?> type) {
        return TABLES.get(type);
    }

    /** True for the helper methods that CGLIB, JaCoCo or Kotlin generate without marking them synthetic. */
    public static boolean isGeneratedName(String name) {
        return name.startsWith("CGLIB$") || name.startsWith("$") || name.contains("$lambda");
    }

    /** Whether Groovy has added the method to reach an object's meta class, which it does before each dynamic call. */
    public static boolean isGroovys(Method method) {
        return method.getDeclaringClass().getName().startsWith("groovy.lang.GroovyObject")
                || (method.getName().endsWith("etMetaClass")
                        && (method.getParameterCount() == 1 ? method.getParameterTypes()[0] : method.getReturnType())
                                .getName()
                                .equals("groovy.lang.MetaClass"));
    }

    public List<Signature> instanceMethods() {
        return instanceMethods;
    }

    /** Only those that the class itself declares. */
    public List<Signature> staticMethods() {
        return staticMethods;
    }

    public List<Signature> constructors() {
        return constructors;
    }

    public Collection<Body> bodies() {
        return bodies.values();
    }

    /** Finds the first declaration that passes the test, and caches it under the key. */
    public @Nullable Body bodyOf(Object key, Predicate<Executable> isWanted) {
        Optional<Body> known = found.get(key);
        if (known == null) {
            known = bodies.values().stream()
                    .filter(body -> isWanted.test(body.code()))
                    .findFirst();
            found.put(key, known);
        }
        return known.orElse(null);
    }

    /** Finds the method that a proxy reports, which may be a bridge. */
    public @Nullable Signature signatureOf(Method method) {
        Signature known = reported.get(method);
        if (known == null) {
            known = search(method);
            if (known != null) {
                reported.put(method, known);
            }
        }
        return known;
    }

    private @Nullable Signature search(Method method) {
        Body body = bodies.get(method);
        if (body != null) {
            return body.signature();
        }
        for (Body each : bodies.values()) {
            if (each.code().getName().equals(method.getName())
                    && Arrays.equals(each.code().getParameterTypes(), method.getParameterTypes())) {
                return each.signature();
            }
        }
        return null;
    }

    private void add(List<Signature> kind, Signature signature, List<? extends Executable> family) {
        kind.add(signature);
        for (Executable code : family) {
            bodies.put(code, new Body(type, code, signature, !code.equals(family.get(0))));
        }
    }

    private static boolean isEntry(Method method) {
        if (method.getDeclaringClass() == Object.class) {
            return Set.of("equals", "hashCode", "toString").contains(method.getName());
        }
        return !method.isSynthetic()
                && !isGeneratedName(method.getName())
                && method.getDeclaringClass() != Spy.class
                && !isGroovys(method);
    }

    private List<Method> familyOf(Method method, Map<String, List<List<Method>>> families) {
        // A proxy's override has the mangled name of the Kotlin method, but its class has no Kotlin metadata.
        String name = ClassOrigins.isProxy(method.getDeclaringClass())
                ? Kotlin.unmangled(method.getName())
                : Kotlin.nameOf(method);
        families.putIfAbsent(name, new ArrayList<>());
        List<List<Method>> sameName = Objects.requireNonNull(families.get(name));
        for (List<Method> family : sameName) {
            for (Method member : family) {
                if (overrides(member, method)) {
                    return family;
                }
            }
        }
        List<Method> family = new ArrayList<>();
        sameName.add(family);
        return family;
    }

    private boolean overrides(Method child, Method parent) {
        if (child.getParameterCount() != parent.getParameterCount()
                || child.getDeclaringClass() == parent.getDeclaringClass()
                || Modifier.isPrivate(child.getModifiers())
                || !Types.isOverridable(parent, child.getDeclaringClass())) {
            return false;
        }
        if (!child.getName().equals(parent.getName())) {
            // Kotlin mangles the name of an override that has value classes where its parent is generic.
            return !Kotlin.isMangled(parent) && parameters(child).equals(parameters(parent));
        }
        return Arrays.equals(child.getParameterTypes(), parent.getParameterTypes())
                || parameters(child).equals(parameters(parent));
    }

    private List<Class<?>> parameters(Method method) {
        List<Class<?>> resolved = new ArrayList<>();
        for (Type parameter : method.getGenericParameterTypes()) {
            resolved.add(TypeView.of(type).resolve(parameter).raw());
        }
        KotlinFunction function = Kotlin.isMangled(method) ? KotlinFunction.of(method, List.of(method)) : null;
        for (int i = 0; function != null && i < resolved.size(); i++) {
            resolved.set(i, Objects.requireNonNullElse(function.parameterType(i), resolved.get(i)));
        }
        return resolved;
    }
}
