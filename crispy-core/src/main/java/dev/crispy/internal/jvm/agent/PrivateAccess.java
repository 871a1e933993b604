package dev.crispy.internal.jvm.agent;

import dev.crispy.api.CrispyException;
import dev.crispy.internal.base.value.ClassOrigins;
import dev.crispy.internal.jvm.bytecode.ClassFiles;
import java.lang.instrument.Instrumentation;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives Crispy private access to any class, without opening the JDK to the application as well. */
public final class PrivateAccess {
    /**
     * Supplies a lookup. Crispy defines this class again in a loader of its own and opens packages only to that
     * loader's module, so the application gains no access.
     */
    public static final class Key implements Supplier<Lookup> {
        @Override
        public Lookup get() {
            return MethodHandles.lookup();
        }
    }

    private static @Nullable Lookup key;

    private PrivateAccess() {}

    /** Whether {@link #to} works without the agent. */
    public static boolean isOpen(Class<?> type) {
        return type.getModule().isOpen(type.getPackageName(), PrivateAccess.class.getModule());
    }

    public static Lookup to(Class<?> type) throws ReflectiveOperationException {
        if (isOpen(type)) {
            PrivateAccess.class.getModule().addReads(type.getModule());
            return MethodHandles.privateLookupIn(type, MethodHandles.lookup());
        }
        Lookup holder = key();
        Map<String, Set<Module>> opens =
                Map.of(type.getPackageName(), Set.of(holder.lookupClass().getModule()));
        agentToOpen(type).redefineModule(type.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
        return MethodHandles.privateLookupIn(type, holder);
    }

    /** A handle for a method that reflection may not call, such as one in a package that is not exported. */
    public static MethodHandle handleOf(Method method) {
        try {
            return to(method.getDeclaringClass()).unreflect(method).asFixedArity();
        } catch (ReflectiveOperationException e) {
            throw new CrispyException(
                    "Cannot call " + method + ": the JVM denies access to it. " + wayOut(method.getDeclaringClass()),
                    e);
        }
    }

    /** Writes a field whatever its access. The owner is null for a static field. */
    public static void write(Field field, @Nullable Object owner, @Nullable Object value) {
        try {
            if (field.trySetAccessible()) {
                field.set(owner, value);
            } else {
                MethodHandle setter = to(field.getDeclaringClass()).unreflectSetter(field);
                (owner == null ? setter : setter.bindTo(owner)).invoke(value);
            }
        } catch (CrispyException refusal) {
            throw refusal;
        } catch (Throwable e) {
            throw new CrispyException(
                    Modifier.isFinal(field.getModifiers()) && isOpen(field.getDeclaringClass())
                            ? "Cannot write the final field "
                                    + field.getDeclaringClass().getName() + "." + field.getName()
                                    + ": the JVM denies that. Start the test JVM with --enable-final-field-mutation="
                                    + ownModule()
                            : "Cannot write " + field + ": the JVM denies access to it. "
                                    + wayOut(field.getDeclaringClass()),
                    e);
        }
    }

    /** Sets a field of an object that was made without a constructor. For a record, only {@code Unsafe} can do that. */
    public static void initialize(Field field, Object owner, @Nullable Object value) {
        if (!owner.getClass().isRecord()) {
            write(field, owner, value);
            return;
        }
        try {
            UnsafeFields.write(field, owner, value);
        } catch (CrispyException noAgent) {
            throw noAgent;
        } catch (Throwable e) {
            throw new CrispyException(
                    "Cannot copy " + owner.getClass().getName()
                            + ": this JVM does not let Crispy make a record without its constructor. Spy without snapshotArguments().",
                    e);
        }
    }

    private static String wayOut(Class<?> type) {

        return "Start the test JVM with --add-opens " + type.getModule().getName() + "/" + type.getPackageName() + "="
                + ownModule();
    }

    private static String ownModule() {
        return Objects.requireNonNullElse(PrivateAccess.class.getModule().getName(), "ALL-UNNAMED");
    }

    private static Instrumentation agentToOpen(Class<?> type) {
        try {
            return Agent.instrumentation();
        } catch (CrispyException noAgent) {
            throw ClassOrigins.isJdk(type)
                    ? noAgent
                    : new CrispyException(
                            "Cannot reach " + type.getName()
                                    + ": its module does not open the package, and there is no agent to do that. "
                                    + wayOut(type),
                            noAgent);
        }
    }

    static synchronized Lookup key() throws ReflectiveOperationException {
        if (key == null) {
            key = (Lookup)
                    ((Supplier<?>) new KeyLoader().define().getConstructor().newInstance()).get();
        }
        return key;
    }

    private static final class KeyLoader extends ClassLoader {
        KeyLoader() {
            super(null);
        }

        Class<?> define() {
            byte[] bytes = ClassFiles.own(Key.class);
            return defineClass(Key.class.getName(), bytes, 0, bytes.length);
        }
    }
}
