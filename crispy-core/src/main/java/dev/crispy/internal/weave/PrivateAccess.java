package dev.crispy.internal.weave;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodHandles.Lookup;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Gives Crispy private access to any class, without opening the JDK to the application as well. */
public final class PrivateAccess {
    /** Defined again in a loader of its own, so that its module is the only one that packages are opened to. */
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
            return MethodHandles.privateLookupIn(type, MethodHandles.lookup());
        }
        Lookup holder = key();
        Map<String, Set<Module>> opens =
                Map.of(type.getPackageName(), Set.of(holder.lookupClass().getModule()));
        Agent.instrumentation().redefineModule(type.getModule(), Set.of(), Map.of(), opens, Set.of(), Map.of());
        return MethodHandles.privateLookupIn(type, holder);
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
